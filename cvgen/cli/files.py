"""The flags of commands that read a data file."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from cvgen.core.series import Series

File = Annotated[str, typer.Argument(help="CSV, TSV, xlsx or Stata .dta; - for standard input.")]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", help="A column to use; repeat for more. Default: all numeric ones."),
]
Log = Annotated[bool, typer.Option("--log", help="Take natural logarithms first.")]
Diff = Annotated[bool, typer.Option("--diff", help="Take first differences, after --log.")]
DateColumn = Annotated[str | None, typer.Option(help="The column of dates, or none.")]
Sheet = Annotated[str | None, typer.Option(help="A worksheet's name or number.")]
Encoding = Annotated[str | None, typer.Option(help="Such as utf-8, cp1252 or gb18030.")]
Delimiter = Annotated[str | None, typer.Option(help="comma, semicolon, tab, pipe, space or none.")]
Decimal = Annotated[str | None, typer.Option(help="point or comma.")]
DateOrder = Annotated[str | None, typer.Option(help="dmy, mdy or ymd.")]
Header = Annotated[str | None, typer.Option(help="The number of the row that names the columns, or none.")]

# The flags above that say how the file is written.
_DIALECT = ("date_column", "sheet", "encoding", "delimiter", "decimal", "date_order", "header")


def load(context: typer.Context) -> list[Series]:
    """The series that a command's flags ask for."""
    from cvgen.reading import read_series

    flags = context.params
    source = sys.stdin.buffer.read() if flags["file"] == "-" else flags["file"]
    loaded = read_series(source, columns=flags["column"] or None, **{name: flags[name] for name in _DIALECT})
    return [series.transformed(log=flags["log"], diff=flags["diff"]) for series in loaded]
