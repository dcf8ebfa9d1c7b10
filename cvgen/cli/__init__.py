"""The command line. Each command imports what it needs when it runs, so that look-ups start quickly."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from cvgen.cli.arguments import narrow_help
from cvgen.core.errors import CvgenError, InputError
from cvgen.core.text import printable
from cvgen.version import VERSION

BAD_INPUT, INTERRUPTED = 2, 130

# Modules under `cvgen.cli`, in the order that --help lists them; each has `register(app)`.
_COMMAND_MODULES = (
    "lookups",
    "table",
    "test",
    "order",
    "report",
    "power",
    "generate",
    "serve",
    "compile",
    "verify",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cvgen {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Critical values and p-values for the unit-root or stationarity test that was actually run."""


def build_app() -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_options)
    for name in _COMMAND_MODULES:
        import_module(f"{__name__}.{name}").register(app)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit 0, or 2 with one line on standard error for bad input."""
    arguments = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    _set_encodings()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            program = typer.main.get_command(build_app())
            _refuse_repeated_flags(program, arguments)
            narrow_help(program, arguments)
            status = program(arguments, prog_name="cvgen", standalone_mode=False)
        sys.stdout.flush()
        return status if isinstance(status, int) else 0
    except CvgenError as refusal:
        return _fail(str(refusal))
    except (KeyboardInterrupt, typer.Abort) as stop:
        # Typer takes any EOFError for the end of a prompt's input, and no command prompts.
        if isinstance(stop.__context__, EOFError):
            raise stop.__context__ from None
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains on its way out
        return 0
    except Exception as failure:
        # Usage errors; typer does not export their class in every release.
        if hasattr(failure, "format_message"):
            return _fail(" ".join(failure.format_message().split()))
        raise


def _set_encodings() -> None:
    """Files and pipes get UTF-8, as the reports declare; Windows would give them its code page."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A column's name must not crash the output on a terminal that cannot show it.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def _refuse_repeated_flags(program: Any, arguments: Sequence[str]) -> None:
    """Left alone, the parser keeps the last value and drops the others."""
    given = [argument.partition("=")[0] for argument in arguments]
    for option in getattr(program.commands.get(arguments[0]), "params", ()):
        flag = option.opts[0]
        times = sum(map(given.count, (*option.opts, *option.secondary_opts)))
        if flag.startswith("-") and times > 1 and not (option.multiple or getattr(option, "count", False)):
            allowed = "it once" if option.is_flag else "it once; where it takes a list, use commas"
            raise InputError(option.name, times, allowed, problem=f"{flag} is given {times} times")


def _fail(message: str) -> int:
    print(f"cvgen: {printable(message)}", file=sys.stderr)
    return BAD_INPUT


def _show_warning(message: object, *where: Any, **more: Any) -> None:
    print(f"cvgen: {printable(str(message))}", file=sys.stderr)
