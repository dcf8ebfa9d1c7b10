"""Name the columns from several header rows, where one row alone does not tell them apart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from cvgen.reading.dates.roles import names_dates
from cvgen.reading.grid import Row

_REACH = 5  # rows on either side of the likeliest header


@dataclass(frozen=True)
class Header:
    places: Sequence[int]
    headings: Sequence[str]
    aliases: Sequence[tuple[str, ...]] = ()
    parts: Sequence[tuple[str, ...]] = ()
    levels: Sequence[str] = ()

    @classmethod
    def at(cls, rows: Sequence[Row], place: int | None) -> Header:
        return (
            cls((), ()) if place is None else cls([place], [" ".join(cell.split()) for cell in rows[place]])
        )


def join_header_rows(
    rows: Sequence[Row], likeliest: int, first_data: int, positions: Sequence[int]
) -> Header:
    """`positions` are those that hold numbers or dates."""
    width = max(len(rows[likeliest]), len(rows[first_data]))
    series = [at for at in positions[1:] if at < width]

    def stacked(places: Sequence[int]) -> list[tuple[str, ...]]:
        return list(zip(*(_cells(rows[place], width) for place in sorted(places)), strict=True))

    def parts(places: Sequence[int]) -> list[tuple[str, ...]]:
        *upper, lowest = (_cells(rows[place], width) for place in sorted(places))
        if upper and is_wrapped(places):
            return stacked(places)
        # A merged cell is saved as its text followed by blanks.
        return list(
            zip(*(_spread(cells, min(series, default=0) - 1) for cells in upper), lowest, strict=True)
        )

    def is_wrapped(places: Sequence[int]) -> bool:
        """Names wrapped over several rows stand side by side, and need no word of their neighbours'."""
        names, top = stacked(range(min(places), max(places) + 1)), _cells(rows[min(places)], width)
        own = [top[at] for at in series]
        return (
            len({names[at] for at in series}) == len(series) and not all(own) and any(map(all, pairwise(own)))
        )

    def distinct(places: Sequence[int]) -> int:
        names = parts(places)
        return len({names[at] for at in series if names[at][-1] or len(places) > 1})

    places = [likeliest]
    below = range(likeliest + 1, min(likeliest + 1 + _REACH, first_data))
    for place in (*below, *range(likeliest - 1, max(likeliest - 1 - _REACH, -1), -1)):
        is_remark = rows[place][0].rstrip().endswith(":")
        if (
            distinct(places) < len(series)
            and not is_remark
            and distinct([*places, place]) > max(distinct(places), 1)
        ):
            places.append(place)
    # Any run of rows down to the header's last may be given as a name.
    tops = range(max(places), max(max(places) - _REACH, 0) - 1, -1)
    runs = [[" ".join(filter(None, name)) for name in stacked(range(top, max(places) + 1))] for top in tops]
    if len(places) == 1:
        return replace(Header.at(rows, likeliest), aliases=list(zip(*runs, strict=True)))
    if is_wrapped(places):
        top = min(places)
        while top and not (above := _cells(rows[top - 1], width))[0] and sum(map(bool, above)) > 1:
            top -= 1
        places = list(range(top, max(places) + 1))
    names = [tuple(filter(None, name)) for name in parts(places)]
    headings = [" ".join(dict.fromkeys(name)) for name in names]
    levels = [_cells(rows[place], 1)[0] for place in sorted(places)]
    # pandas names the index in a row of its own, and the header's rows in the first column.
    for place in (*places, *below):
        if rows[place] and names_dates(rows[place][0]):
            headings[0] = rows[place][0].strip()
            places += [place] if place not in places and not any(rows[place][1:]) else []
    singly = _cells(rows[likeliest], width)
    aliases = [
        (*name, f"{singly[at]} (column {at + 1})", *(run[at] for run in runs))
        for at, name in enumerate(names)
    ]
    return Header(sorted(places), headings, aliases, names, levels if len(levels) == 2 else ())


def _cells(row: Row, width: int) -> list[str]:
    return [" ".join(row[at].split()) if at < len(row) else "" for at in range(width)]


def _spread(cells: list[str], start: int) -> list[str]:
    for at in range(max(start, 1) + 1, len(cells)):
        cells[at] = cells[at] or cells[at - 1]
    return cells
