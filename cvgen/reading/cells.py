"""What a single cell looks like, judged without its neighbours."""

from __future__ import annotations

import re

from cvgen.reading.dates.spellings import parse_date
from cvgen.reading.grid import Unsaved
from cvgen.reading.marks import is_missing, is_scaled, unflagged
from cvgen.reading.numbers import is_number

_MISTYPED = re.compile(
    r"[-+−(<>~]?[\dOl.,]*\d[\d.,]*\s?\S{0,2}[\d.,]*\s?\S?|-?inf(inity)?|(\S+ )?-?\d+[.,]\d+( \S+)?",
    re.IGNORECASE,
)


def is_value(cell: str) -> bool:
    return (
        type(cell) is Unsaved or is_number(unflagged(cell)) or is_scaled(cell) or parse_date(cell) is not None
    )


def is_text(cell: str) -> bool:
    return not is_missing(unflagged(cell)) and not is_value(cell)


def resembles_value(cell: str) -> bool:
    """A value, or one with a slip in it: such a cell must be reported, never skipped as a remark."""
    return is_value(cell) or (len(cell) < 40 and bool(_MISTYPED.fullmatch(cell)) and "=" not in cell)
