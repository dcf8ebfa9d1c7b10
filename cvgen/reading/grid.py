"""What every format is read into: rows of text, before anything is known about their meaning."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from cvgen.core.errors import FileError, brief

Row = Sequence[str]

SPACES = " "
ONE_COLUMN = "none"
SUPPORTED = "delimited text, JSON, a workbook, Parquet, or a Stata, SPSS, R or gretl data set"


class Stored(str):
    """The text of a number that the file stores as a number, so that its point is a decimal point."""

    __slots__ = ()


class Unsaved(str):
    """A spreadsheet formula whose value the file does not hold."""

    __slots__ = ()


SAMPLE_ADVICE = ", or a sample without gaps"
SAVE_VALUES = "saved values: open the workbook in a spreadsheet program, recalculate it and save it again"


@dataclass(frozen=True)
class Grid:
    """Rows, which may differ in length, and the file's own number for each."""

    rows: Sequence[Row]
    row_numbers: Sequence[int]
    notes: tuple[str, ...] = ()
    delimiter: str | None = None
    names: Sequence[str] | None = None  # given when the format keeps them apart from the rows
    value_labels: Mapping[int, Mapping[str, str]] = field(default_factory=dict)  # by column, then by cell
    index_levels: int = 0  # leading columns that label the rows, and so are never series


def check_cells(count: int, max_cells: int | None) -> None:
    if max_cells is not None and count > max_cells:
        raise FileError(
            "max_cells", max_cells, f"at most {max_cells:,} cells", problem="the file is too large"
        )


def byte_allowance(max_cells: int) -> int:
    """More than any real file of that many cells takes, unpacked."""
    return 2**20 + 100 * max_cells


def check_bytes(count: int, max_cells: int | None) -> None:
    if max_cells is not None and count > byte_allowance(max_cells):
        check_cells(max_cells + 1, max_cells)


def missing_extra(kind: str, package: str) -> FileError:
    allowed = 'a CSV file, or the spreadsheets extra: pip install ".[spreadsheets]" in a clone of cvgen'
    return FileError("file", kind, allowed, problem=f"reading {kind} needs {package}, which is not installed")


@contextmanager
def damage_reported(kind: str, otherwise: str = "") -> Iterator[None]:
    """Damage surfaces as almost any error of the library that reads the format, so wrap only its calls."""
    try:
        yield
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":  # from Rust
            raise
        fault = f"damaged{otherwise}"
        if isinstance(error, MemoryError | RecursionError):
            fault = "too large or too deeply nested"
        elif isinstance(error, NotImplementedError):
            fault = f"uses something that cannot be read here ({brief(str(error))})"
        problem = f"the file is {kind}, but {fault}"
        raise FileError("file", kind, "the file saved again, or as CSV", problem=problem) from error


def check_area(rows: int, columns: int, file_bytes: int, max_cells: int | None) -> None:
    """A sheet takes memory for every cell up to its farthest, whether filled or not."""
    check_cells(rows * columns, max_cells)
    if rows * columns > 2**20 + 10 * file_bytes:
        problem = (
            f"the sheet is too large: it reaches row {rows:,} and column {columns:,}, though most is empty"
        )
        raise FileError(
            "file", rows * columns, "the stray cells deleted, or the data as CSV", problem=problem
        )


def folded(name: str) -> str:
    """A name without the differences of case and spacing that matching ignores."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listing(names: Sequence[str], limit: int = 20) -> str:
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(map(brief, names[:limit])) + more


def rows_named(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - 5} more" if len(numbers) > 5 else ""
    return f"Row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{more}"


def quoted(row: Row) -> str:
    return brief(" | ".join(cell.strip() for cell in row if cell.strip()))
