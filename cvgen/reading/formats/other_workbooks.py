"""Read one sheet of an .xls, .xlsb or .ods workbook."""

from __future__ import annotations

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from cvgen.core.errors import FileError, brief
from cvgen.reading.formats.archives import LARGEST_UNPACKED, repacked, workbook_parts
from cvgen.reading.formats.sheets import cell_text, read_sheet
from cvgen.reading.grid import Grid, Row, Unsaved, check_cells, damage_reported, missing_extra

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_BYTES_A_CELL = 32

Formulas = dict[tuple[str, int], dict[int, str]]  # by sheet and row, then by column


def read_other_workbook(content: bytes, kind: str, sheet: str | None, max_cells: int | None) -> Grid:
    try:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
    except ImportError:
        raise missing_extra(f"an .{kind} workbook", "python-calamine") from None
    protected = " or protected by a password" * (kind == "xls")
    with damage_reported(f"an .{kind} workbook", protected):
        parts = {} if kind == "xls" else workbook_parts(content, max_cells)
        unsaved = _survey_ods(parts["content.xml"], max_cells) if kind == "ods" else {}
        book = CalamineWorkbook.from_filelike(repacked(parts) if parts else io.BytesIO(content))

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
                if cells * _BYTES_A_CELL > LARGEST_UNPACKED:
                    problem = f"sheet {brief(title)} is too large when unpacked"
                    raise FileError("file", title, "the sheet saved as CSV", problem=problem)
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
