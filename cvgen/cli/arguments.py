"""Arguments and flags that several commands share."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.parsing import between, choice
from cvgen.core.registry import OPTIONS, OPTIONS_ON_DATA, ROUTINES, TESTS

TestId = Annotated[str, typer.Argument(metavar="TEST", help=f"One of {', '.join(TESTS)}.")]
Db = Annotated[Path | None, typer.Option(help="Another store of tables. Also CVGEN_DB.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Levels = Annotated[str, typer.Option(help="Significance levels, separated by commas.")]
Workers = Annotated[int | None, typer.Option(help="Threads; by default one a core.")]

DEFAULT_LEVELS = "0.01,0.05,0.1"


def with_test_options(*, without: Iterable[str] = (), lists: bool = False) -> Callable[[Any], Any]:
    """Give a command that takes `**options` a flag for each of the registry's options, as text or None."""
    several = " Several may be separated by commas." * lists
    return with_flags(
        {name: option.help + several for name, option in OPTIONS.items() if name not in without}
    )


def with_options(options: Mapping[str, Option]) -> Callable[[Any], Any]:
    return with_flags({name: option.help_with_default for name, option in options.items()})


def with_flags(helps: Mapping[str, str], repeated: Collection[str] = ()) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        declared = inspect.signature(command, eval_str=True).parameters.values()
        parameters = [parameter for parameter in declared if parameter.kind is not parameter.VAR_KEYWORD]
        for name, help in helps.items():
            annotation: Any = Annotated[str | None, typer.Option(help=help)]
            if name in repeated:
                annotation = Annotated[list[str] | None, typer.Option(help=f"{help} Repeat it for more.")]
            parameters.append(
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            )
        command.__signature__ = inspect.Signature(parameters)
        command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return command

    return decorate


def split(field: str, text: str) -> list[str]:
    """The items of a comma-separated flag."""
    items = [item.strip() for item in text.split(",")]
    if not all(items):
        raise InputError(field, text, "values separated by single commas")
    return items


def split_options(options: dict[str, str | None]) -> dict[str, list[str]]:
    return {name: split(name, text) for name, text in options.items() if text is not None}


def parse_levels(text: str) -> list[float]:
    return [between("levels", item, 0, 1) for item in split("levels", text)]


def chosen_format(format: str | None, formats: Iterable[str], *, json: bool) -> str:
    if format is None:
        return "json" if json else "text"
    return choice("format", format, ["json"] if json else list(formats), context=" with --json" * json)


def narrow_help(program: Any, arguments: Sequence[str]) -> None:
    """With a test named, as in `cvgen test perron --help`, list only what that test allows."""
    command = program.commands.get(arguments[0])
    named = [ROUTINES[word.lower()] for word in arguments[1:] if word.lower() in ROUTINES]
    if command is None or "--help" not in arguments or len(named) != 1:
        return
    (test,) = named
    is_test, shared = isinstance(test, Definition), OPTIONS_ON_DATA | OPTIONS
    null = f" Null: {TESTS[test.id].null_hypothesis}." if is_test else ""
    command.help = "\n\n".join(
        [command.help, f"{test.title}.{null} {test.about.method}", *test.about.references]
    )
    taken = TESTS[test.id].accepted if is_test else test.options_on_data
    for flag in command.params:
        if flag.name in taken:
            flag.help = flag.help.replace(shared[flag.name].help, taken[flag.name].help)
        elif flag.name in OPTIONS or (flag.name in shared and arguments[0] == "test"):
            flag.hidden = True
