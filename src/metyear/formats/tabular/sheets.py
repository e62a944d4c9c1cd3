"""Small sheets, such as normals and lists of stations, as CSV or xlsx and as people save them."""

import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from metyear.core.errors import MetyearError
from metyear.formats.documents import open_documents
from metyear.formats.tabular.numbers import decimal_mark, is_two_way, parse_number
from metyear.formats.tabular.rows import read_rows
from metyear.formats.text.charsets import check_code_page, is_text

__all__ = ["SheetRow", "parse_number", "read_sheet"]

KEY_COLUMNS = ("month", "id", "station", "site", "name", "latitude", "longitude", "files")
NOTE_COLUMNS = {
    "note",
    "notes",
    "remark",
    "remarks",
    "comment",
    "comments",
    "source",
    "description",
}


class SheetRow(NamedTuple):
    line: int
    cells: dict[str, str]  # every named column, trimmed; "" where the cell is empty


def read_sheet(path: Path | str, keys: Collection[str] = KEY_COLUMNS) -> list[SheetRow]:
    """The rows below the header, which is the row that holds most of the `keys`.

    Names become snake_case, and a unit stays part of its name: "Dry bulb (°F)" is `dry_bulb_f`.
    Columns of notes are left out.
    Cells stay text, but a number such as 1,234 is rewritten where the sheet shows what it means.
    """
    document = next(open_documents(path))
    if not is_text(document.data) and not document.data.startswith(b"PK"):
        raise MetyearError(f"{document.name} is neither CSV nor xlsx. Save it as one of those.")
    table = read_rows(document, lambda cell: snake_case(cell) in keys)
    if table.delimiter:
        check_code_page(Path(path).read_bytes(), document.name)
    names = [snake_case(cell) for cell in table.header]
    names = ["" if name in NOTE_COLUMNS else name for name in names]
    for name, count in Counter(filter(None, names)).items():
        if count > 1:
            raise MetyearError(
                f"{document.name}, line {table.header_line}: there are {count} columns named "
                f"'{name}'. Keep one."
            )
    rows = []
    for line, cells in table.body:
        if cells[0].startswith("#") or not "".join(cells).strip("- "):
            continue
        if table.delimiter and "".join(cells[len(names) :]).strip():
            raise MetyearError(
                f"{document.name}, line {line}: there are more cells than the header has names. "
                f"Put quotation marks around any cell that holds '{table.delimiter}'."
            )
        padded = zip(names, cells + [""] * len(names), strict=False)
        rows.append(SheetRow(line, {name: cell.strip() for name, cell in padded if name}))
    if table.delimiter:
        _settle_marks(rows, table.delimiter)
    return rows


def snake_case(text: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower()))


def _settle_marks(rows: list[SheetRow], delimiter: str) -> None:
    """Rewrite numbers such as 1,234 and 1.234 by the marks of their column, or of the sheet."""
    cells = [cell for row in rows for cell in row.cells.values()]
    shown = {mark for cell in cells if is_two_way(cell) for mark in ".," if mark in cell}
    # Failing all else: semicolons go with decimal commas, and commas with decimal points.
    customary = "," if delimiter == ";" else "."
    everywhere = decimal_mark(cells) or (customary if customary in shown else None)
    for name in rows[0].cells if rows else ():
        mark = decimal_mark(row.cells[name] for row in rows) or everywhere
        for row in rows if mark else ():
            if is_two_way(cell := row.cells[name]) and "," in (mark, *cell):
                row.cells[name] = f"{parse_number(cell, mark):g}"
