"""Commands that read a file: their flags, and a loop in which one bad series does not stop the others."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.core.errors import InputError
from cvgen.core.series import FailedSeries, Series
from cvgen.core.text import printable
from cvgen.engine.routine_calls import for_each
from cvgen.reading.alignment import ways_round
from cvgen.reading.options import HELP, REPEATED, Options

File = str
_FILES = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[FILE]...",
        show_default=False,
        help="Text files, workbooks or data sets, aligned by date; by default standard input.",
    ),
]
_BAD_INPUT = 2


def _text(help: str) -> tuple[Any, None]:
    return Annotated[str | None, typer.Option(help=help)], None


def _texts(help: str) -> tuple[Any, None]:
    return Annotated[list[str] | None, typer.Option(help=help)], None


_CHOOSING = {
    "column": _texts(HELP["columns"]),
    "log": (Annotated[bool, typer.Option("--log", help="Take natural logarithms first.")], False),
    "diff": (
        Annotated[
            int,
            typer.Option(
                "--diff",
                count=True,
                metavar="",
                show_default=False,
                help="Take differences, after --log; twice for second differences.",
            ),
        ],
        0,
    ),
}
_READING = {
    name: (_texts if name in REPEATED else _text)(text) for name, text in HELP.items() if name != "columns"
}
_FLAGS = _CHOOSING | _READING


def with_file_flags(command: Callable[..., None]) -> Any:
    """Add the flags that `load` reads to a command with a `context` and a `file`. Apply it outermost."""

    def run(**arguments: Any) -> None:
        arguments["file"] = (arguments["file"] or ["-"])[0]  # `load` reads them all
        command(**{name: value for name, value in arguments.items() if name not in _FLAGS})

    keyword = inspect.Parameter.KEYWORD_ONLY
    declared = [
        each.replace(kind=keyword) for each in inspect.signature(command, eval_str=True).parameters.values()
    ]
    added = [
        inspect.Parameter(name, keyword, annotation=kind, default=default)
        for name, (kind, default) in _FLAGS.items()
    ]
    after_file = 1 + [each.name for each in declared].index("file")
    declared[after_file - 1] = declared[after_file - 1].replace(annotation=_FILES, default=None)
    parameters = [
        *declared[:after_file],
        *added[: len(_CHOOSING)],
        *declared[after_file:],
        *added[len(_CHOOSING) :],
    ]
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def load(
    context: typer.Context, also: Sequence[str] = (), untransformed: Collection[str] = ()
) -> list[Series | FailedSeries]:
    """The series that a command's flags ask for, after any logarithms and differences.

    The columns in `also` are read even if --column leaves them out, and those in `untransformed` as they are.
    """
    from cvgen.reading.grid import folded
    from cvgen.reading.reader import read_each

    flags = context.params
    paths, output = list(flags["file"] or ["-"]), flags.get("output")
    for path in map(Path, paths):
        if output is not None and path.exists() and Path(output).exists() and path.samefile(output):
            raise InputError("output", str(output), "a path other than the data file's")
    if len(set(paths)) < len(paths):
        raise InputError("file", paths, "each file once")
    sources = {path: sys.stdin.buffer.read() if path == "-" else path for path in paths}
    reading = {name: None if flags[name] in ((), []) else flags[name] for name in _READING}

    def known_as(series: Series | FailedSeries) -> set[str]:
        return {folded(name) for name in (series.name, series.variable) if name}

    found = read_each(sources, Options(flags["column"] or None, **reading))
    if absent := [name for name in also if not any(folded(name) in known_as(one) for one in found)]:
        found = read_each(sources, Options([*(flags["column"] or ()), *absent], **reading))
    kept = set(map(folded, untransformed))
    return for_each(
        found,
        lambda one: one if kept & known_as(one) else one.transformed(log=flags["log"], diff=flags["diff"]),
    )


def finish(answers: Sequence[object]) -> None:
    """After the output: name each failure on standard error, and exit 2 if there was one."""
    failures = [answer for answer in answers if isinstance(answer, FailedSeries)]
    sys.stdout.flush()
    for failure in failures:
        print(f"cvgen: {printable(str(failure.named_error()))}", file=sys.stderr)
    if sum(bool(failure.resumes) for failure in failures) > 1 and (
        ways := ways_round(failures, len(answers), 1)
    ):
        print(
            printable(f"cvgen: to avoid these {len(failures):,} refusals, give {'; or '.join(ways)}"),
            file=sys.stderr,
        )
    if failures:
        raise typer.Exit(_BAD_INPUT)
