"""The user's instructions for reading a file, checked once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from cvgen.core.errors import FileError
from cvgen.core.parsing import whole
from cvgen.core.series import label_text
from cvgen.reading.grid import ONE_COLUMN, SPACES
from cvgen.reading.missing_codes import MissingCodes

_DELIMITER_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "pipe": "|",
    "space": SPACES,
    "none": ONE_COLUMN,
}
_DECIMALS = {".": ".", "point": ".", ",": ",", "comma": ","}
_LAYOUTS = {layout: layout for layout in ("columns", "rows", "long", "calendar")}
_ROW_ORDERS = {order: order for order in ("oldest-first", "newest-first")}
_DATE_ORDERS = {"dmy": "dmy", "mdy": "mdy", "ymd": "ymd"}


# The command line and the HTTP API make their flags and parameters from these.
HELP = {
    "columns": "A series to use, by its column, row label or unit; repeat for more. Default: all.",
    "exclude": "A unit or series to leave out; repeat for more.",
    "start": "The first date to use, such as 1960, 1960Q2 or 1960-04-01; without dates, a position.",
    "end": "The last date to use.",
    "table": "Which of several stacked tables or frequencies, counted from 1.",
    "layout": "columns, rows (time runs across), long (a panel) or calendar (a year a row).",
    "group": "A column that names a panel's units; repeat for more.",
    "missing": "A further code for a missing value, such as -999; repeat for more.",
    "date_column": "The column of dates, several such as year,month, or none.",
    "sheet": "A worksheet's name or number, or a file in a zip archive.",
    "encoding": "Such as utf-8, cp1252 or gb18030.",
    "delimiter": "comma, semicolon, tab, pipe, space, none or one punctuation mark.",
    "decimal": "point or comma.",
    "date_order": "dmy, mdy or ymd.",
    "row_order": "oldest-first or newest-first, for rows whose dates cannot be read.",
    "header": "The number of the row that names the columns, or none.",
}
# Repeated rather than joined, since a name or a code can hold any separator.
REPEATED = ("columns", "exclude", "group", "missing")


@dataclass
class Options:
    columns: Sequence[str] | None = None
    date_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    header: str | None = None
    layout: str | None = None
    group: Sequence[str] | None = None
    missing: object = None
    max_cells: int | None = None
    exclude: Sequence[str] | None = None
    start: Any = None
    end: Any = None
    table: int | str | None = None
    row_order: str | None = None

    def __post_init__(self) -> None:
        self.columns = _column_names("columns", self.columns, "--column")
        self.group = _column_names("group", self.group, "--group")
        self.exclude = _column_names("exclude", self.exclude, "--exclude")
        self.codes = MissingCodes.declared(self.missing)
        for field in (
            "date_column",
            "sheet",
            "encoding",
            "delimiter",
            "decimal",
            "date_order",
            "layout",
            "row_order",
        ):
            if not isinstance(getattr(self, field), str | None):
                raise FileError(field, getattr(self, field), "text")
        if self.max_cells is not None and (not isinstance(self.max_cells, int) or self.max_cells < 1):
            raise FileError("max_cells", self.max_cells, "a positive whole number")
        self.decimal = _choice("decimal", self.decimal, _DECIMALS, "--decimal point or --decimal comma")
        self.date_order = _choice("date_order", self.date_order, _DATE_ORDERS, "--date-order dmy, mdy or ymd")
        self.layout = _choice("layout", self.layout, _LAYOUTS, "--layout columns, rows, long or calendar")
        self.row_order = _choice(
            "row_order", self.row_order, _ROW_ORDERS, "--row-order oldest-first or newest-first"
        )
        self.table = None if self.table is None else whole("table", self.table, 1)
        given = (("start", self.start), ("end", self.end))
        self.bounds = [(field, label_text(bound).strip()) for field, bound in given if bound is not None]
        if self.group and self.layout == "columns":
            problem = "--layout columns has no units for --group to name"
            raise FileError("group", self.group, "one of the two", problem=problem)
        if not _is_separator(self.delimiter):
            allowed = "--delimiter comma, semicolon, tab, pipe, space, none or one punctuation mark"
            self.delimiter = _choice("delimiter", self.delimiter, _DELIMITER_NAMES, allowed)

    @property
    def names(self) -> list[str]:
        """Names that the header must hold, which help to recognise it and its encoding."""
        dates = [] if self.date_column in (None, "none") else [str(self.date_column)]
        return [*(self.columns or ()), *(self.group or ()), *dates]


def _column_names(field: str, names: object, flag: str) -> list[str] | None:
    if names is None:
        return None
    listed: list[Any] = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not listed or not all(isinstance(name, str) for name in listed):
        raise FileError(field, names, f"one or more column names ({flag})")
    return listed


def _is_separator(text: str | None) -> bool:
    return text is not None and len(text) == 1 and not text.isalnum() and text not in '"\r\n\0'


def _choice(field: str, value: str | None, choices: dict[str, str], allowed: str) -> str | None:
    if value is None:
        return None
    if value.lower() not in choices:
        raise FileError(field, value, allowed)
    return choices[value.lower()]
