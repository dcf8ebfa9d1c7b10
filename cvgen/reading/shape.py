"""Tell a table's header and data rows from the titles, units and footnotes around them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from cvgen.core.errors import FileError
from cvgen.reading.cells import is_text, is_value, resembles_value
from cvgen.reading.dates.roles import names_dates
from cvgen.reading.grid import Row, folded, quoted
from cvgen.reading.marks import is_missing
from cvgen.reading.table import tidy

_UNITS = re.compile(
    r"[(\[（%$€£¥]|\d+ ?= ?100|1?[,']?000'?s|.*= ?100\)?$|[亿億万萬]?元|单位|單位|"
    r"(units?|in|per ?cent|pct|index|rate|ratio|bn|bil|mn|mil|mio|mrd|usd|eur|gbp|dollars|persons|n?sa|"
    r"annual|quarterly|monthly|(thousand|million|billion)s?)\b",
    re.IGNORECASE,
)
_REMARK = re.compile(
    r"[*#†©]|.*[:：]$|合计|合計|总计|總計|平均|注|註|.{0,2}[来來]源|"
    r"(grand total|totals?|sum|mean|average|median|min|"
    r"max|std|count|sources?|quelle|(foot)?notes?|(last )?updated?|transform|factors|units?|scale|table)\b",
    re.IGNORECASE,
)
_NAMES_ROW = re.compile(r"(series )?(title|name|label|description)|libellé|titel|系列名称?|指标名称")
# Under a lone column, "tbd" or "?" is a bad value rather than a footnote.
_SHORT_SLIP = re.compile(r"[\w?]{1,4}")
_SAMPLE_ROWS = 200


class Shape:
    """Which positions hold numbers or dates, and so which rows are data."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        sample = rows[:: max(1, len(rows) // _SAMPLE_ROWS)]
        values: Counter[int] = Counter()
        texts: Counter[int] = Counter()
        for row in sample:
            cells = list(enumerate(map(tidy, row)))
            if found := [at for at, cell in cells if cell and is_value(cell)]:
                values.update(found)
                texts.update(at for at, cell in cells if is_text(cell))
        leads = [row[0] for row in sample if row]
        self._has_dates = len({lead for lead in leads if re.search(r"\d\d", lead)}) > max(4, 0.6 * len(leads))
        self.positions = sorted(at for at in values if values[at] >= texts[at])
        if not self.positions:
            raise self._no_data()
        # A stray number in a title must not make its position the one that every data row fills.
        self.positions = [at for at in self.positions if values[at] > 1] or self.positions
        typical = next(filter(self._starts_data, range(len(rows))), None)
        if typical is None:
            raise self._no_data()
        self.typical = typical  # the first row that is surely data

    def header(self, names: Sequence[str]) -> int | None:
        """The likeliest place of the header, in which `names` are expected."""
        candidates = filter(self._could_be_header, range(self.typical))
        return max(candidates, key=lambda place: self._header_rank(place, names), default=None)

    def data_after(self, header: int | None) -> tuple[int, int]:
        """The places of the first and last data rows."""
        above = range(0 if header is None else header + 1, self.typical)
        below = range(len(self.rows) - 1, self.typical, -1)
        first, last = (next(filter(self._is_data, places), self.typical) for places in (above, below))
        return first, last

    def could_name_columns(self, place: int) -> bool:
        """Distinct whole numbers above fractions, as maturities, tickers and pandas' 0, 1, 2 are."""
        names = self._cells(place)
        if not (len(set(names)) == len(names) > 1 and all(map(str.isdecimal, names))):
            return False
        below = [self._cells(later) for later in range(place + 1, min(place + _SAMPLE_ROWS, len(self.rows)))]
        return len(below) >= 10 and all(
            sum(map(str.isdecimal, cells)) < len(cells) / 4 for cells in zip(*below, strict=True)
        )

    def _no_data(self) -> FileError:
        allowed = "rows of numbers; if there are some, check --delimiter and --encoding"
        problem = f"the file has no rows of numbers (it ends with {quoted(self.rows[-1])})"
        return FileError("file", self.rows[-1], allowed, problem=problem)

    def _cells(self, place: int) -> list[str]:
        row = self.rows[place]
        return [tidy(row[at]) if at < len(row) else "" for at in self.positions]

    def _starts_data(self, place: int) -> bool:
        cells = self._cells(place)
        if is_text(cells[0]) or not any(map(is_value, cells)) or self._is_numbered_header(place):
            return False
        if self._is_metadata(place):
            return False
        # A lone year, or a line such as "Base year, 2015", belongs to the title if a header follows.
        sparse = sum(map(is_value, cells)) == 1 and (len(cells) > 1 or self.positions[0] > 0)
        following = range(place + 1, min(place + 4, len(self.rows) - 2))
        return not (sparse and place < 20 and any(self._is_all_names(later) for later in following))

    def _is_metadata(self, place: int) -> bool:
        """Where the other rows have their date, a row above them has a word, such as Code or Last update."""
        lead = tidy(self.rows[place][0])
        worded = self._has_dates and len(lead) > 1 and is_text(lead) and not any(map(str.isdigit, lead))
        return worded and len(self.rows[place]) > 1 and not self._is_unit(place, lead)

    def _is_all_names(self, place: int) -> bool:
        return all(is_text(cell) and not resembles_value(cell) for cell in self._cells(place)) and (
            len(self.positions) > 1 or names_dates(self.rows[place][0])
        )

    def _is_numbered_header(self, place: int) -> bool:
        """pandas heads unnamed columns 0, 1, ... and leaves the cell above the index empty."""
        first, *rest = self.rows[place]
        return place == 0 and not first and rest == [str(number) for number in range(len(rest))]

    def _could_be_header(self, place: int) -> bool:
        cells = self._cells(place)
        if any(re.match(r"[-+]?\d+[.,]\d", cell) and resembles_value(cell) for cell in cells):
            return False
        named = [any(map(str.isalnum, cell)) or cell == "%" for cell in cells]
        if all(map(is_missing, cells)) or is_value(cells[0]):
            return self._is_numbered_header(place)
        return any(named[1:] or named) or (len(self.rows[place]) == 1 and self._is_row_named(place))

    def _is_row_named(self, place: int) -> bool:
        """R writes one heading fewer than it writes cells."""
        return (
            len(self.positions) == 2 and self._cells(place + 1)[0] == "1" and " " not in self.rows[place][0]
        )

    def _header_rank(self, place: int, names: Sequence[str]) -> tuple[int, ...]:
        row, cells = self.rows[place], self._cells(place)
        headings = {folded(cell) for cell in row}
        data = [cell for cell in cells[1:] or cells if cell]
        return (
            sum(folded(name) in headings for name in names),
            2 * len(data) > len(cells) - 1,
            not any(map(is_value, cells)),
            any(names_dates(cell) and row.count(cell) == 1 for cell in row),
            len(row) <= max(map(len, self.rows[place + 1 : place + 5])),
            not any(map(resembles_value, cells)),
            not data or not all(_UNITS.match(cell) for cell in data),
            len(set(data)),
            bool(_NAMES_ROW.fullmatch(folded(row[0]))),
            bool(cells[0]),
            place,
        )

    def _is_unit(self, place: int, lead: str) -> bool:
        """A panel's unit may be called Total or Unit 7, but then it labels many rows of dates and values."""
        cells = self._cells(place)
        if len(cells) < 2 or not is_value(cells[0]):
            return False
        return len(list(islice((row for row in self.rows if lead in map(str.strip, row[:3])), 3))) == 3

    def _is_data(self, place: int) -> bool:
        """Whether a row at the table's edge belongs to it. Doubtful ones do, to be reported later."""
        typical = self.typical
        row, cells = [tidy(cell) for cell in self.rows[place]], self._cells(place)
        lead = next(cell for cell in row if cell) if any(row) else ""
        if place < typical and self._is_metadata(place):
            return False
        if is_value(lead.strip("*†: ")) and not is_value(lead):  # such as a provisional *2008
            return len(cells) == 1 or any(map(is_value, cells))
        if is_text(lead) and lead not in map(tidy, self.rows[typical]) and not self._is_unit(place, lead):
            sentence = lead == cells[0] and len(lead.split()) > 3
            if sentence or _REMARK.match(lead) or (place < typical and _UNITS.match(lead)):
                return False
        if len(cells) > 1 and re.fullmatch(r"\(?\d\)?", lead) and " " in cells[1] and is_text(cells[1]):
            return False  # a numbered footnote
        if any(map(is_value, cells)) or (len(cells) == 1 and all(map(is_missing, row))):
            return True
        if place > typical and len(cells) == 1 and _SHORT_SLIP.fullmatch(cells[0]):
            return True
        mistyped = any(resembles_value(cell) and not _UNITS.match(cell) for cell in cells)
        return mistyped and (len(row) <= len(self.rows[typical]))
