"""One file over HTTP: whole and of the expected kind, or not at all."""

import time
import urllib.error
import urllib.request
import zlib
from collections.abc import Callable
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse, InvalidURL

from metyear.core.errors import MetyearError, Remedy

PAUSES = (1.0, 2.0, 4.0, 8.0)  # seconds before each retry
LONGEST_PAUSE = 60.0  # that a server may ask for
TIMEOUT = 60.0  # seconds of silence
LONGEST_TRANSFER = 1800.0  # seconds
LARGEST_FILE = 512 * 2**20  # bytes; a station's year is about 12 MB
CHUNK = 2**18
HEAD = 2**16
GZIP = 16 + zlib.MAX_WBITS
ABSENT = (HTTPStatus.NOT_FOUND, HTTPStatus.GONE)
WORTH_A_RETRY = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS, *range(500, 600))
CHECK_ADDRESS = Remedy("Check the address, which {} or METYEAR_GHCNH_URL sets.", "ghcnh_url")


class _PassingFaultError(Exception):
    """A fault that another try may not meet."""

    def __init__(self, cause: object, pause: float = 0.0) -> None:
        super().__init__(cause)
        self.pause = pause


def fetch(url: str, looks_right: Callable[[str], bool]) -> bytes | None:
    """The text at `url`, gzipped, or None if there is none. `looks_right` judges its start."""
    if not url.lower().startswith(("http://", "https://")):
        raise MetyearError(f"{url} does not begin with http:// or https://.", CHECK_ADDRESS)
    pauses = list(PAUSES)
    while True:
        try:
            return _try_once(url, looks_right)
        except _PassingFaultError as fault:
            if not pauses:
                raise MetyearError(
                    f"Cannot download {url} in {len(PAUSES) + 1} tries: {fault}.",
                    CHECK_ADDRESS,
                    "Check the network too, and run again: finished downloads are kept.",
                    retry=True,
                ) from fault
            time.sleep(max(pauses.pop(0), min(fault.pause, LONGEST_PAUSE)))


def _try_once(url: str, looks_right: Callable[[str], bool]) -> bytes | None:
    try:
        request = urllib.request.Request(url, headers={"User-Agent": "metyear"})
        with urllib.request.urlopen(request, timeout=TIMEOUT) as response:
            return _receive(response, url, looks_right)
    except urllib.error.HTTPError as error:
        error.close()
        if error.code in ABSENT:
            return None
        answer = f"the server answered {error.code} {error.reason}"
        if error.code not in WORTH_A_RETRY:
            raise MetyearError(f"Cannot download {url}: {answer}.", CHECK_ADDRESS) from error
        asked = error.headers.get("Retry-After", "")
        raise _PassingFaultError(answer, float(asked) if asked.isdecimal() else 0.0) from error
    except (InvalidURL, ValueError) as error:
        raise MetyearError(f"{url} is not a valid address: {error}.", CHECK_ADDRESS) from error
    except (OSError, HTTPException) as error:
        raise _PassingFaultError(getattr(error, "reason", error)) from error


def _receive(response: HTTPResponse, url: str, looks_right: Callable[[str], bool]) -> bytes:
    promised, deadline = response.length, time.monotonic() + LONGEST_TRANSFER
    packer, packed = zlib.compressobj(wbits=GZIP), []
    head, last, size = b"", b"", 0
    while chunk := response.read1(CHUNK):
        head, last, size = head + chunk[: HEAD - len(head)], chunk, size + len(chunk)
        if max(size, promised or 0) > LARGEST_FILE:
            raise MetyearError(
                f"{url} is over {LARGEST_FILE / 2**20:g} MB, far more than it should be.",
                CHECK_ADDRESS,
            )
        if time.monotonic() > deadline:
            raise _PassingFaultError("the transfer took too long")
        packed.append(packer.compress(chunk))

    # Where the server does not mark the end, only an unfinished line shows a break.
    unmarked = promised is None and not response.chunked
    if response.status != HTTPStatus.OK or size < (promised or 0):
        raise _PassingFaultError(f"the transfer stopped after {size:,} bytes")
    if not looks_right(head.decode("utf-8-sig", "replace")):
        raise _PassingFaultError("the server sent something other than the data")
    if unmarked and not last.endswith(b"\n"):
        raise _PassingFaultError("the transfer stopped in the middle of a line")
    return b"".join([*packed, packer.flush()])
