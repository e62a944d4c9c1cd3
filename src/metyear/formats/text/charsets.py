"""Text, whatever encoding it was saved in."""

import codecs
import re

from metyear.core.errors import MetyearError

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_SAMPLE = 4096
_CONTROLS = bytes([*range(9), *range(14, 32)])


def is_text(data: bytes) -> bool:
    """Whether `data` starts as text does. A few control codes are damage, not another format."""
    head = data[:_SAMPLE]
    controls = len(head) - len(head.translate(None, _CONTROLS))
    return _wide_encoding(head) is not None or controls <= 1 + len(head) // 50


def decode_text(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; failing those, Windows-1252."""
    if encoding := _wide_encoding(data[:_SAMPLE]):
        try:
            return data.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError as error:
            raise MetyearError(
                f"{name} starts as {encoding.upper()} text but is damaged at byte "
                f"{error.start:,}. Save it again as UTF-8."
            ) from error
    try:
        return data.decode().lstrip("\ufeff")
    except UnicodeDecodeError:  # byte by byte, as a file may have been edited in both
        return data.decode(errors="surrogateescape").translate(_WINDOWS).lstrip("\ufeff")


def check_code_page(data: bytes, name: str) -> None:
    """Refuse settings in a code page other than the Western one, whose names would be garbled.

    Western words never have so many accents in a row. Comments do no harm.
    """
    if not is_text(data) or _wide_encoding(data[:_SAMPLE]) or data.isascii():
        return
    for line, text in enumerate(data.decode(errors="surrogateescape").split("\n"), start=1):
        for word in re.findall(r"[^\0-\x7f]+", text.partition("#")[0]):
            if sum(ord(letter) in _WINDOWS for letter in word) >= 4:
                raise MetyearError(
                    f"{name}, line {line}: the text is neither UTF-8 nor Western European. Save "
                    "the file again as UTF-8."
                )


def to_utf8(data: bytes, name: str) -> bytes:
    """The same text as UTF-8 with no byte-order mark."""
    if data.isascii() and _wide_encoding(data[:_SAMPLE]) is None:
        return data
    return decode_text(data, name).encode()


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # With no mark, Latin letters and digits in UTF-16 leave every other byte empty.
    even, odd, most = head[0::2].count(0), head[1::2].count(0), 0.4 * len(head)
    if max(even, odd) > most and min(even, odd) <= len(head) // 100:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
