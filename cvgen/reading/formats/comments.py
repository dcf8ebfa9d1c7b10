"""Comment lines in a text file, the last of which may be its header."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from cvgen.reading.cells import is_value
from cvgen.reading.grid import ONE_COLUMN, SPACES, Row

# Not a spreadsheet's error, such as #N/A or #REF!.
_COMMENT = re.compile(r"^[ \t]*(?:#(?!N/?[AV]\b|[A-Z/0]+[!?])|%|//).*", re.MULTILINE)
_PROSE = re.compile(r"\b(of|the|at|in|and|for|from|by|is|are|with|on)\b|: |\w\.$", re.IGNORECASE)
_PREFIX = re.compile(r"\s*(?:#+|%+|//)")
_WORD = re.compile(r"\S+")


class Comments:
    """Lines are numbered from 1."""

    def __init__(self, text: str) -> None:
        self.text = text
        marked = any(mark in text for mark in ("#", "%", "//")) and _COMMENT.search(text)
        self.lines = text.split("\n") if marked else []
        filled = [number for number, line in enumerate(self.lines, 1) if line.strip()]
        self.marked = [number for number in filled if _COMMENT.match(self.lines[number - 1])]
        self.plain = sorted(set(filled) - set(self.marked))
        if len(self.plain) < 2:  # then the marks are part of the data
            self.marked = []
        self.leading = [number for number in self.marked if number < self.plain[0]]

    def without(self, numbers: Sequence[int]) -> str:
        """The text with those lines emptied, so that the others keep their numbers."""
        dropped = set(numbers)
        lines = ("" if number in dropped else line for number, line in enumerate(self.lines, 1))
        return "\n".join(lines) if dropped else self.text

    def true_comments(self, delimiter: str, split: Callable[[str], Row], header: str | None) -> list[int]:
        """The marked lines, less a header and any row whose label merely starts with the mark."""
        if not self.marked:
            return []
        data = self.lines[self.plain[0] - 1]
        width = len(split(data))
        headers = [number for number in self.leading[-2:] if self._is_header(number, data, delimiter, split)]
        rows = [
            number
            for number in self.marked[len(self.leading) :]
            if _is_row(self.lines[number - 1], width, delimiter, split)
        ]
        kept = {*map(str, (*headers, *rows)), header}
        return [number for number in self.marked if str(number) not in kept]

    def _is_header(self, number: int, data: str, delimiter: str, split: Callable[[str], Row]) -> bool:
        line = self.lines[number - 1]
        cells = split(line)
        if len(cells) != len(split(data)) or (delimiter == SPACES and all(map(is_value, cells))):
            return False
        if delimiter != SPACES and len(self.leading) == 1:
            return True
        if _PROSE.search(line) and delimiter in (SPACES, ONE_COLUMN):
            return False
        return delimiter != SPACES or _stands_over(line, data)


def _stands_over(line: str, data: str) -> bool:
    """Whether each word heads a column, rather than two of them sharing one."""
    words = list(_WORD.finditer(_PREFIX.sub(lambda mark: " " * len(mark[0]), line, count=1)))
    gaps = {line[left.end() : right.start()] == " " for left, right in pairwise(words)}
    pairs = zip(words, _WORD.finditer(data), strict=False)
    return len(gaps) < 2 or all(
        word.start() < cell.end() and cell.start() < word.end() for word, cell in pairs
    )


def _is_row(line: str, width: int, delimiter: str, split: Callable[[str], Row]) -> bool:
    if not line.strip("# "):
        return len(line.strip()) > 3 and delimiter == ONE_COLUMN  # Excel's cell too narrow for its number
    cells = [cell.strip() for cell in split(line)]
    if delimiter in (SPACES, ONE_COLUMN) or len(cells) != width:
        return False
    commented_out = is_value(_PREFIX.sub("", cells[0], count=1).strip()) and not re.fullmatch(
        r"#\d{1,3}", cells[0]
    )
    return any(map(is_value, cells[1:])) and not commented_out
