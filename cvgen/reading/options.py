"""The user's instructions for reading a file, checked once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from cvgen.core.errors import FileError
from cvgen.reading.grid import ONE_COLUMN, SPACES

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
_DATE_ORDERS = {"dmy": "dmy", "mdy": "mdy", "ymd": "ymd"}


@dataclass
class Options:
    columns: Sequence[str] | None
    date_column: str | None
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    date_order: str | None
    header: str | None
    max_cells: int | None

    def __post_init__(self) -> None:
        if isinstance(self.columns, str):
            self.columns = [self.columns]
        if self.columns is not None and not (self.columns and all(isinstance(c, str) for c in self.columns)):
            raise FileError("columns", self.columns, "one or more column names (--column)")
        for field in ("date_column", "sheet", "encoding", "delimiter", "decimal", "date_order"):
            if not isinstance(getattr(self, field), str | None):
                raise FileError(field, getattr(self, field), "text")
        if self.max_cells is not None and (not isinstance(self.max_cells, int) or self.max_cells < 1):
            raise FileError("max_cells", self.max_cells, "a positive whole number")
        self.decimal = _choice("decimal", self.decimal, _DECIMALS, "--decimal point or --decimal comma")
        self.date_order = _choice("date_order", self.date_order, _DATE_ORDERS, "--date-order dmy, mdy or ymd")
        if not _is_separator(self.delimiter):
            allowed = "--delimiter comma, semicolon, tab, pipe, space, none or one punctuation mark"
            self.delimiter = _choice("delimiter", self.delimiter, _DELIMITER_NAMES, allowed)

    @property
    def names(self) -> list[str]:
        """Names that the header must hold, which help to recognise it and its encoding."""
        dates = [] if self.date_column in (None, "none") else [str(self.date_column)]
        return [*(self.columns or ()), *dates]


def _is_separator(text: str | None) -> bool:
    return text is not None and len(text) == 1 and not text.isalnum() and text not in '"\r\n\0'


def _choice(field: str, value: str | None, choices: dict[str, str], allowed: str) -> str | None:
    if value is None:
        return None
    if value.lower() not in choices:
        raise FileError(field, value, allowed)
    return choices[value.lower()]
