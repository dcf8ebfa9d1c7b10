"""Read one sheet of an .xls, .xlsb or .ods workbook."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from cvgen.core.errors import FileError
from cvgen.reading.formats.archives import repacked, workbook_parts
from cvgen.reading.formats.sheets import cell_text, read_sheet
from cvgen.reading.grid import Grid, Row, Unsaved, check_area, check_cells, damage_reported, missing_extra
from cvgen.reading.options import Options

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_RECORD = re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])")
_LAST_EXCEL_DAY = 2958466

Formulas = dict[tuple[str, int], dict[int, str]]  # by sheet and row, then by column


def read_other_workbook(content: bytes, kind: str, sheet: str | None, max_cells: int | None) -> Grid:
    try:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
    except ImportError:
        raise missing_extra(f"an .{kind} workbook", "python-calamine") from None
    with damage_reported(f"an .{kind} workbook"):
        parts = workbook_parts(content, max_cells)
        for name, part in parts.items():
            if kind == "xlsb" and re.search(r"worksheets/[^/]*\.bin$", name):
                check_area(*_extent_of_xlsb(part), len(part), max_cells)
        unsaved = _survey_ods(parts["content.xml"], max_cells) if kind == "ods" else {}
        book = CalamineWorkbook.from_filelike(repacked(parts))

        def rows_of(title: str) -> Iterator[Row]:
            found = book.get_sheet_by_name(title)
            last_row, last_column = found.end or (-1, -1)
            check_cells((last_row + 1) * (last_column + 1), max_cells)
            rows = [list(map(cell_text, row)) for row in found.to_python(skip_empty_area=False)]
            for (name, row), formulas in unsaved.items():
                if name == title:
                    rows += [[] for _ in range(row + 1 - len(rows))]
                    rows[row] += [""] * (max(formulas) + 1 - len(rows[row]))
                    for column, formula in formulas.items():
                        rows[row][column] = Unsaved(formula)
            return iter(rows)

        sheets = (each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet)
        visible = {each.name: each.visible == SheetVisibleEnum.Visible for each in sheets}
        return read_sheet(visible, rows_of, sheet, max_cells)


def read_xls(content: bytes, options: Options) -> Grid:
    """Unlike calamine, xlrd does not fill out the area up to a stray cell."""
    try:
        import xlrd
    except ImportError:
        raise missing_extra("an .xls workbook", "xlrd") from None
    for stream, what in (
        ("EncryptedPackage", "protected by a password"),
        ("WordDocument", "a Word document"),
    ):
        if stream.encode("utf-16-le") in content:
            raise FileError(
                "file", what, "a workbook without a password, or CSV", problem=f"the file is {what}"
            )
    with damage_reported("an .xls workbook", " or protected by a password"):
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), ragged_rows=True, encoding_override=options.encoding
        )

        def spelled(kind: int, value: Any) -> str:
            if kind == xlrd.XL_CELL_DATE and 0 <= value < _LAST_EXCEL_DAY:
                moment = xlrd.xldate_as_datetime(value, book.datemode)
                return cell_text(moment if value >= 1 else moment.time())
            return (
                ""
                if kind == xlrd.XL_CELL_ERROR
                else cell_text(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)
            )

        def rows_of(title: str) -> Iterator[Row]:
            found = book.sheet_by_name(title)
            check_area(found.nrows, found.ncols, len(content), options.max_cells)
            rows = (
                list(map(spelled, found.row_types(at), found.row_values(at))) for at in range(found.nrows)
            )
            return (row + [""] * (found.ncols - len(row)) for row in rows)

        visible = {each.name: not each.visibility for each in book.sheets()}
        return read_sheet(visible, rows_of, options.sheet, options.max_cells)


def _extent_of_xlsb(part: bytes) -> tuple[int, int]:
    """Each record has its type and its size, seven bits a byte. Type 0 starts a row; 2 to 11 are cells."""
    at = row = rows = columns = 0
    while head := _RECORD.match(part, at):
        kind, size = (
            sum((byte & 127) << 7 * place for place, byte in enumerate(own)) for own in head.groups()
        )
        number, at = int.from_bytes(part[head.end() : head.end() + 4], "little"), head.end() + size
        if kind == 0:
            row = number
        elif 2 <= kind <= 11:
            rows, columns = max(rows, row + 1), max(columns, number + 1)
    return rows, columns


def _survey_ods(xml: bytes, max_cells: int | None) -> Formulas:
    """Formulas without a value, which the reader would give as blanks.

    Also checks the size first, since one element can repeat a cell a billion times.
    """
    unsaved: Formulas = {}
    title, row, width, cells = "", 0, 0, 0
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and element.tag == f"{_TABLE}table":
            title, row, width = element.get(f"{_TABLE}name", ""), 0, 0
            before = cells
        elif event == "end" and element.tag == f"{_TABLE}table-row":
            filled, formulas = _survey_row(element)
            if formulas:
                unsaved[title, row] = formulas
            row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if filled:
                width = max(width, filled)
                cells = before + row * width
                check_cells(cells, max_cells)
                check_area(row, width, len(xml), max_cells)
            element.clear()
    return unsaved


def _survey_row(row: Element) -> tuple[int, dict[int, str]]:
    """How far the row is filled, and its formulas without a value."""
    column, filled, formulas = 0, 0, {}
    for cell in row:
        has_value = cell.get(_VALUE_TYPE) is not None or len(cell) > 0
        if (formula := cell.get(f"{_TABLE}formula")) and not has_value:
            formulas[column] = formula.removeprefix("of:")
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        filled = column if has_value or formula else filled
    return filled, formulas
