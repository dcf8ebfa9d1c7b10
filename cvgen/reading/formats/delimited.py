"""Split text into cells, finding the delimiter from the rows that hold data."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

import numpy as np

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.cells import is_value
from cvgen.reading.formats.comments import Comments
from cvgen.reading.formats.one_line import read_one_line
from cvgen.reading.grid import ONE_COLUMN, SPACES, Grid, Row, check_cells, rows_named
from cvgen.reading.numbers import is_number
from cvgen.reading.options import Options
from cvgen.reading.table import picked

_DECLARATION = re.compile(r'"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE)
# A quoted name, a date with a space in it, or a plain word.
_WORD = re.compile(
    r'"([^"]*)"|(\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\d\d\S*(?: [AP]M\b)?|\d{4} Q[1-4]\b|'
    r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]* [12]\d{3}(?!\S)|[^ \t\n]+)"
)
_MARK = re.compile(r"^(#(?!N/?[AV]\b|[A-Z/0]+[!?])|%|//)")
_SAMPLE_LINES = 300
_SAMPLE_WIDTH = 2000


def read_delimited(text: str, options: Options, notes: tuple[str, ...]) -> Grid:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    delimiter = options.delimiter
    if declared := _DECLARATION.match(text):
        delimiter = delimiter or declared[1]
        text = text[declared.end() - 1 :]  # its line stays, empty, so that rows keep their numbers
    check_cells(text.count("\n"), options.max_cells)
    detecting = delimiter is None and options.header is None and options.layout != "columns"
    if detecting and (line := read_one_line(text, notes, options.max_cells)):
        return line
    comments = Comments(text)
    # The last of the opening comments may be the header, which helps to show the delimiter.
    unsure = [number for number in comments.marked if [number] != comments.leading[-1:]]
    delimiter = delimiter or _detect(comments.without(unsure), options.decimal)
    dropped = comments.true_comments(delimiter, lambda line: next(_split([line], delimiter)), options.header)
    rows, row_numbers = _read_rows(comments.without(dropped), delimiter, options.max_cells)
    if dropped:
        notes = (*notes, Note("skipped", f"{rows_named(dropped)} skipped: comments."))
        kept = np.flatnonzero(~np.isin(row_numbers, dropped)).tolist()
        rows, row_numbers = picked(rows, kept), picked(row_numbers, kept)
    return Grid(rows, row_numbers, notes, delimiter)


def _read_rows(text: str, delimiter: str, max_cells: int | None) -> tuple[list[Row], Sequence[int]]:
    if max_cells is not None:
        check_cells(_count_cells(text, delimiter, max_cells), max_cells)
    if delimiter in (SPACES, ONE_COLUMN):
        rows = list(_split(io.StringIO(text), delimiter))
        return rows, range(1, len(rows) + 1)
    return _read_csv(text, delimiter)


def _count_cells(text: str, delimiter: str, limit: int) -> int:
    if delimiter == SPACES:
        return sum(1 for _ in islice(_WORD.finditer(text), limit + 1))
    return text.count("\n") + (0 if delimiter == ONE_COLUMN else text.count(delimiter))


def _read_csv(text: str, delimiter: str) -> tuple[list[Row], list[int]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    starts = [1]
    try:
        for row in reader:
            rows.append(tuple(row))
            starts.append(reader.line_num + 1)
            if starts[-1] - starts[-2] > 1:
                _check_quotes(row, delimiter, starts[-2])
        if rows and rows[-1] and rows[-1][-1].endswith("\n"):
            _check_quotes(rows[-1], delimiter, starts[-2])
    except csv.Error:
        raise _open_quote(starts[-1]) from None
    return rows, starts[:-1]


def _check_quotes(row: Row, delimiter: str, number: int) -> None:
    """A cell may span lines, but one that holds rows of data began with a stray quotation mark."""
    for cell in row:
        for line in cell.split("\n")[1:]:
            if delimiter in line and any(is_value(part.strip()) for part in line.split(delimiter)):
                raise _open_quote(number)


def _open_quote(row: int) -> FileError:
    problem = f"row {row} has a quotation mark that is not closed, or a cell of enormous length"
    return FileError("file", '"', "quotation marks in pairs around short cells", problem=problem)


def _split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    for line in lines:
        if delimiter == ONE_COLUMN:
            yield (line.strip().strip('"'),)
        elif delimiter == SPACES:
            yield tuple(quoted or plain for quoted, plain in _WORD.findall(_MARK.sub("", line)))
        else:
            yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _detect(text: str, decimal: str | None) -> str:
    numbered = ((number, line.strip(" \n")) for number, line in enumerate(io.StringIO(text), 1))
    sample = dict(islice(((n, line[:_SAMPLE_WIDTH]) for n, line in numbered if line), _SAMPLE_LINES))
    shares = {
        delimiter: [_share_of_values(row, delimiter) for row in _split(sample.values(), delimiter)]
        for delimiter in ("\t", ";", "|", ONE_COLUMN, ",", SPACES)
    }
    data_rows = {delimiter: sum(map(bool, each)) for delimiter, each in shares.items()}
    # These three never occur inside a number or a date, so they need only split most rows.
    for delimiter in "\t;|":
        if data_rows[delimiter] > max(data_rows.values()) / 2:
            return delimiter
    splitter = max((",", SPACES), key=lambda delimiter: sum(shares[delimiter]))
    if data_rows[ONE_COLUMN] <= data_rows[splitter] / 2 and data_rows[splitter]:
        return splitter
    if not data_rows[splitter] or (splitter == "," and decimal == ","):
        return ONE_COLUMN
    return _one_column_or(splitter, sample)


def _share_of_values(row: Row, delimiter: str) -> float:
    cells = [cell for cell in map(str.strip, row) if cell]
    if not cells or (len(row) < 2 and delimiter != ONE_COLUMN):
        return 0
    return sum(map(is_value, cells)) / len(cells)


def _one_column_or(splitter: str, sample: dict[int, str]) -> str:
    """Lines such as 12,5 or 1 234 are one number or two."""
    whole = {number: line for number, line in sample.items() if is_number(line.strip('"'))}
    if not whole:
        return splitter
    first = min(whole)
    rows = list(_split(whole.values(), splitter))
    above = [line for n, line in sample.items() if n < first and any(map(str.isalpha, line))]
    header = next(_split(above[-1:], splitter), None)
    named_alike = header is not None and len(header) == max(map(len, rows))
    if named_alike and splitter == "," and ", " not in above[-1]:
        return splitter
    if max(map(len, rows)) == 1:  # only the other lines split, so they have a slip or a late second column
        return splitter if splitter == "," and header is not None and len(header) > 1 else ONE_COLUMN
    if header is not None and len(header) == 1:
        return ONE_COLUMN
    if _counts([row[0] for row in rows]):
        return splitter
    if len(set(map(len, rows))) > 1:
        return ONE_COLUMN
    if any(re.match(r"0\d", cell) for row in rows for cell in row[1:]) or not re.fullmatch(
        r"[-+\d., ]+", whole[first]
    ):
        return ONE_COLUMN
    if splitter == "," and any(row[0] == "-0" or " " in row[0] or "." in row[0] for row in rows):
        return ONE_COLUMN
    name = "comma" if splitter == "," else "space"
    problem = f"row {first} has {brief(whole[first])}, which may be one number or several"
    allowed = f"--delimiter none for one column, or --delimiter {name} for several"
    raise FileError("delimiter", whole[first], allowed, problem=problem)


def _counts(cells: Sequence[str]) -> bool:
    """Whether these go up or down one at a time, as years and row numbers do."""
    if len(cells) < 3 or not all(re.fullmatch(r"[0-9]{1,9}", cell) for cell in cells):
        return False
    return {b - a for a, b in pairwise(map(int, cells))} in ({1}, {-1})
