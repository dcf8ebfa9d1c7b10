"""Read one sheet of an Excel workbook."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
from collections.abc import Sequence
from typing import Any

from cvgen.core.errors import FileError, brief
from cvgen.reading.grid import Grid, Row, Stored, check_bytes, check_cells, folded, listing, missing_extra
from cvgen.reading.numbers import is_number

_LAST_ROW = 2**20
_TAGS_PER_CELL = 10
_TAGS_OF_STYLES = 100_000


def read_xlsx(content: bytes, sheet: str | None, max_cells: int | None) -> Grid:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("an .xlsx workbook", "openpyxl") from None
    try:
        file = io.BytesIO(content) if max_cells is None else _unpacked(content, max_cells)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions it drops
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            return _read_book(book.worksheets, sheet, max_cells)
    except FileError:
        raise
    except Exception as error:  # damage surfaces as almost any error of zipfile, zlib, XML or openpyxl
        problem = "the file is a damaged workbook, or a zip archive of something else"
        allowed = "an .xlsx workbook; save it again as .xlsx or CSV"
        raise FileError("file", "xlsx", allowed, problem=problem) from error


def _unpacked(content: bytes, max_cells: int) -> io.BytesIO:
    """A copy without compression, made within the limit whatever sizes the archive claims."""
    copy, tags = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(copy, "w") as plain:
        check_bytes(sum(member.file_size for member in archive.infolist()), max_cells)
        for member in archive.infolist():
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("a compression method that workbooks do not use")
            with archive.open(member) as packed:
                part = packed.read(member.file_size)
            if b"<!ENTITY" in part.replace(b"\0", b""):
                raise zipfile.BadZipFile("XML entities, which workbooks do not use")
            tags += part.count(b"<")
            check_cells((tags - _TAGS_OF_STYLES) // _TAGS_PER_CELL, max_cells)
            plain.writestr(member.filename, part)
    return copy


def _read_book(sheets: Sequence[Any], name: str | None, max_cells: int | None) -> Grid:
    titles = [sheet.title for sheet in sheets]
    if name is not None:
        rows, _ = _read_rows(sheets[_find_sheet(titles, name)], 0, max_cells)
        return Grid(rows, range(1, len(rows) + 1))
    read: dict[str, list[Row]] = {}
    cells = 0
    for sheet in [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets:
        read[sheet.title], cells = _read_rows(sheet, cells, max_cells)
        if _rows_with_numbers(read[sheet.title]) >= 10:  # fewer may be a cover page
            break
    title = max(read, key=lambda title: _rows_with_numbers(read[title]))
    others = [other for other in titles if other != title]
    notes = (f"Sheet {brief(title)} was read; --sheet chooses among the others: {listing(others)}.",)
    return Grid(read[title], range(1, len(read[title]) + 1), notes if others else ())


def _rows_with_numbers(rows: Sequence[Row]) -> int:
    return sum(any(is_number(cell.strip()) for cell in row) for row in rows[:200])


def _find_sheet(titles: list[str], name: str) -> int:
    for keys in (list(map(folded, titles)), [str(number + 1) for number in range(len(titles))]):
        if folded(name) in keys:
            return keys.index(folded(name))
    raise FileError(
        "sheet", name, f"--sheet with one of {listing(titles)}", problem=f"no sheet is named {brief(name)}"
    )


def _read_rows(sheet: Any, cells: int, max_cells: int | None) -> tuple[list[Row], int]:
    """The rows, and the count of `cells` with theirs added."""
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut the data short
    rows: list[Row] = []
    for values in sheet.iter_rows(values_only=True):
        cells += max(1, len(values))
        check_cells(cells, max_cells)
        if len(rows) == _LAST_ROW:
            raise zipfile.BadZipFile("more rows than a sheet can have")
        rows.append(tuple(map(_text, values)))
    return rows, cells


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)
