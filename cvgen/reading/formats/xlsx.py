"""Read one sheet of an .xlsx workbook. openpyxl streams it, and shows which formulas lack a value."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from typing import Any

from cvgen.reading.formats.archives import repacked, workbook_parts
from cvgen.reading.formats.sheets import cell_text, read_sheet
from cvgen.reading.grid import Grid, Row, Unsaved, damage_reported, missing_extra

_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*(?!\s|<(?:\w+:)?v>[^<])")
_FORMULA_NOT_ZERO = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*<(?:\w+:)?v>(?!0?<)")


_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")


def read_xlsx(content: bytes, sheet: str | None, max_cells: int | None) -> Grid:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("an .xlsx workbook", "openpyxl") from None
    with damage_reported("a workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions it drops
        parts = workbook_parts(content, max_cells)
        if any(_STRICT.search(part[:2000]) for part in parts.values()):
            parts = {name: _STRICT.sub(_transitional, part) for name, part in parts.items()}
        with_formulas = [
            part for name, part in parts.items() if "worksheets/" in name and _FORMULA.search(part)
        ]
        # Some programs save 0 for every formula, and ask that the workbook be calculated when it is opened.
        uncalculated = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
        zeros_unsaved = (
            uncalculated and with_formulas and not any(map(_FORMULA_NOT_ZERO.search, with_formulas))
        )
        doubtful = zeros_unsaved or any(map(_FORMULA_WITHOUT_VALUE.search, with_formulas))
        file = repacked(parts)
        values = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        formulas = openpyxl.load_workbook(file, read_only=True, keep_links=False) if doubtful else None

        def rows_of(title: str) -> Iterator[Row]:
            if formulas is None:
                return (tuple(map(cell_text, row)) for row in _rows(values[title], values_only=True))
            pairs = zip(_rows(values[title]), _rows(formulas[title]), strict=True)
            return (
                tuple(_checked(*cells, bool(zeros_unsaved)) for cells in zip(*pair, strict=True))
                for pair in pairs
            )

        visible = {each.title: each.sheet_state == "visible" for each in values.worksheets}
        return read_sheet(visible, rows_of, sheet, max_cells)


def _transitional(namespace: re.Match[bytes]) -> bytes:
    """Strict Open XML is the usual kind under other namespaces, which openpyxl does not know."""
    return b"http://schemas.openxmlformats.org/" + namespace[1] + b"/2006/"


def _rows(sheet: Any, *, values_only: bool = False) -> Any:
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut the data short
    return sheet.iter_rows(values_only=values_only)


def _checked(saved: Any, written: Any, zeros_unsaved: bool) -> str:
    # A formula that gave empty text has no value either, but its type says so.
    if written.data_type == "f" and ((saved.value is None and saved.data_type != "str") or zeros_unsaved):
        return Unsaved(written.value if isinstance(written.value, str) else "=")
    return cell_text(saved.value)
