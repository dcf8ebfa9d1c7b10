"""Sentences and tables that fit a terminal or a page of a given width."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from cvgen.core.text import printable
from cvgen.core.text_tables import Table, display_width


class Ruler(NamedTuple):
    """How wide a text is, the space between columns, and how narrow a column of words may become."""

    measure: Callable[[str], int]
    gap: int
    narrowest_words: int


_TERMINAL = Ruler(display_width, 2, 10)


def wrapped(text: str, width: int, bullet: str = "") -> str:
    indent = " " * len(bullet)
    lines = _lines(text, width - len(bullet))
    return "\n".join((indent if number else bullet) + line for number, line in enumerate(lines))


def fitted_table(table: Table, width: int) -> str:
    """Headings and words wrap first. If that is not enough, the columns continue in further panels."""
    columns = [list(map(printable, column)) for column in zip(table.header, *table.rows, strict=True)]
    numeric = table.numeric_columns()
    widths = column_widths(columns, numeric, width, _TERMINAL)
    blocks = []
    for panel in panels(widths, width, _TERMINAL):
        lines = []
        for row in range(len(table.rows) + 1):
            cells = [_lines(columns[column][row], widths[column]) for column in panel]
            if not row:  # headings stand on their last line
                cells = [[""] * (max(map(len, cells)) - len(cell)) + cell for cell in cells]
            for parts in zip_longest(*cells, fillvalue=""):
                padded = (
                    _padded(part, widths[at], numeric[at]) for part, at in zip(parts, panel, strict=True)
                )
                lines.append((" " * _TERMINAL.gap).join(padded).rstrip())
        blocks.append("\n".join(lines))
    title = [wrapped(table.title, width), ""] if table.title else []
    return "\n".join([*title, "\n\n".join(blocks), *(wrapped(note, width) for note in table.notes)])


def column_widths(
    columns: Sequence[Sequence[str]], numeric: Sequence[bool], width: int, ruler: Ruler
) -> list[int]:
    widths = [max(map(ruler.measure, column)) for column in columns]
    floors = [
        max(map(ruler.measure, [*heading.split(), *cells, " "])) if right else ruler.narrowest_words
        for (heading, *cells), right in zip(columns, numeric, strict=True)
    ]
    if _total(widths, ruler) > width:
        widths = [
            min(size, floor) if right else size
            for size, floor, right in zip(widths, floors, numeric, strict=True)
        ]
    while _total(widths, ruler) > width:
        slack, widest = max(
            (size - floor, at) for at, (size, floor) in enumerate(zip(widths, floors, strict=True))
        )
        if slack <= 0:
            break
        widths[widest] -= 1
    return widths


def _total(widths: Sequence[int], ruler: Ruler) -> int:
    return sum(widths) + ruler.gap * (len(widths) - 1)


def panels(widths: Sequence[int], width: int, ruler: Ruler) -> Iterator[list[int]]:
    """Each starts with the first column."""
    panel = [0]
    for column in range(1, len(widths)):
        if len(panel) > 1 and _total([widths[at] for at in (*panel, column)], ruler) > width:
            yield panel
            panel = [0]
        panel.append(column)
    yield panel


def _lines(text: str, width: int) -> list[str]:
    """textwrap counts characters, so it gets less room where some are two columns wide."""
    text = printable(text)
    if display_width(text) <= width:
        return [text]
    for room in range(width, 0, -1):
        lines = textwrap.wrap(text, room, break_on_hyphens=False)
        if all(display_width(line) <= width for line in lines):
            break
    return lines


def _padded(text: str, width: int, right: bool) -> str:
    padding = " " * (width - display_width(text))
    return padding + text if right else text + padding
