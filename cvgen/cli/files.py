"""The flags of commands that read a data file."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from cvgen.series import Series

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


def load(
    file: str, columns: list[str] | None, *, log: bool, diff: bool, **dialect: str | None
) -> list[Series]:
    from cvgen.reading import read_series

    source = sys.stdin.buffer.read() if file == "-" else file
    loaded = read_series(source, columns=columns or None, max_cells=None, **dialect)
    return [series.transformed(log=log, diff=diff) for series in loaded]
