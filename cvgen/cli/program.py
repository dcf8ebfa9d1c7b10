"""The typer program: its commands, and what it refuses before any of them runs."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from cvgen.cli.arguments import narrow_help
from cvgen.core.errors import InputError
from cvgen.version import VERSION

# Modules under `cvgen.cli`, in the order that --help lists them; each has `register(app)`.
_COMMAND_MODULES = (
    "lookups",
    "table",
    "test",
    "order",
    "breaks",
    "report",
    "power",
    "generate",
    "serve",
    "compile",
    "verify",
)
_LOOKUPS = ("pvalue", "critical-values", "tests")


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


def build_app(command: str | None = None) -> typer.Typer:
    """With every command, or only the module of the one that is to run."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_options)
    wanted = "lookups" if command in _LOOKUPS else command
    for name in [wanted] if wanted in _COMMAND_MODULES else _COMMAND_MODULES:
        import_module(f"{__package__}.{name}").register(app)
    return app


def run_program(arguments: Sequence[str]) -> int:
    program = typer.main.get_command(build_app(arguments[0]))
    _refuse_repeated_flags(program, arguments)
    narrow_help(program, arguments)
    try:
        status = program(arguments, prog_name="cvgen", standalone_mode=False)
    except typer.Abort as stop:
        # Typer takes any EOFError for the end of a prompt's input, and no command prompts.
        raise stop.__context__ if isinstance(stop.__context__, EOFError) else KeyboardInterrupt from None
    return status if isinstance(status, int) else 0


def _refuse_repeated_flags(program: Any, arguments: Sequence[str]) -> None:
    """Left alone, the parser keeps the last value and drops the others."""
    given = [argument.partition("=")[0] for argument in arguments]
    for option in getattr(program.commands.get(arguments[0]), "params", ()):
        flag = option.opts[0]
        times = sum(map(given.count, (*option.opts, *option.secondary_opts)))
        if flag.startswith("-") and times > 1 and not (option.multiple or getattr(option, "count", False)):
            allowed = "it once" if option.is_flag else "it once; where it takes a list, use commas"
            raise InputError(option.name, times, allowed, problem=f"{flag} is given {times} times")
