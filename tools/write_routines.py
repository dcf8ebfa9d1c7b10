"""Write each test's routine from the registry, as a plain `def` that editors and type checkers can read.

Run `make routines` after changing a definition. A test fails while the written files are out of date.
"""

from __future__ import annotations

import subprocess
import sys
import textwrap
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from cvgen.core.definition import Definition, Procedure, Routine
from cvgen.core.locations import SHIPPED_TABLES
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.options import SHARED_OPTIONS, Option
from cvgen.core.registry import ROUTINES, TESTS
from cvgen.engine.routine_calls import run
from cvgen.families.runner import answer_type
from cvgen.results.result import Result

FOLDER = Path(__file__).parents[1] / "cvgen" / "api" / "routines"

_NOTICE = "# Written by `make routines` from the registry. Edit the family's folder, not this file."
_IMPORTS = """
from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
"""
_CLIENT = """
if TYPE_CHECKING:
    from cvgen.nulls.client import Client
"""
_EXAMPLE_SEED, _EXAMPLE_LENGTH = 0, 100
_WIDTH = 104
_SEVERAL = "a frame, a mapping by name, or an array with a series in each column. Dates align them."
_DATA_ARGUMENTS = {
    "y": "The series, oldest value first: a list, an array, or a pandas, polars or xarray series.",
    "x": f"The regressors: one series, {_SEVERAL} Without x, y holds them all, with y first.",
    "data": f"The series: {_SEVERAL}",
}


def written_files(only: Collection[str] = ()) -> dict[Path, str]:
    """For every family, or for those in these folders."""
    by_family = defaultdict(list)
    for routine in ROUTINES.values():
        by_family[routine.family].append(routine)
    files, imports = {}, []
    for family, routines in by_family.items():
        name, summary = family.partition(".")[2], import_module(f"cvgen.families.{family}").__doc__
        imports.append(
            f"from cvgen.api.routines.{name} import {', '.join(r.function_name for r in routines)}"
        )
        if only and name not in only:
            continue
        kinds = dict.fromkeys(map(answer_type, routines))
        heading = [f'"""{summary}"""\n\n{_NOTICE}\n{_IMPORTS}']
        heading += [f"from {kind.__module__} import {kind.__name__}" for kind in kinds]
        views = {routine.id: _view(routine, routines) for routine in routines}
        texts = [_routine(routine, views[routine.id][0]) for routine in routines]
        sources = dict.fromkeys(source for _, source in views.values())
        files[FOLDER / f"{name}.py"] = "\n".join([*heading, _CLIENT, *sources, *texts])
    public = sorted(routine.function_name for routine in ROUTINES.values())
    summary = '"""One function a test, such as `cvgen.adf`."""'
    files[FOLDER / "__init__.py"] = "\n".join([summary, "", _NOTICE, "", *imports, f"__all__ = {public}"])
    return {path: _tidied(path, text) for path, text in files.items()}


def _view(routine: Routine, relatives: list[Routine]) -> tuple[str, str]:
    """The name of the type that a routine returns, and the source that shows its attributes to editors."""
    kind, attributes = answer_type(routine), _attributes(routine)
    if not attributes:
        return kind.__name__, ""
    first = next(one for one in relatives if (answer_type(one), _attributes(one)) == (kind, attributes))
    name = f"_{first.id.title().replace('-', '')}Result"
    members = "".join(f"        {attribute}: {annotation}\n" for attribute, annotation in attributes.items())
    return (
        name,
        f"if TYPE_CHECKING:\n    class {name}({kind.__name__}):\n{members}"
        f"else:\n    {name} = {kind.__name__}\n",
    )


def _attributes(routine: Routine) -> dict[str, str]:
    """A result's own options and details."""
    if not issubclass(answer_type(routine), Result):
        return {}
    test = _main_test(routine)
    options = {
        name: _annotation(option) for name, option in test.accepted.items() if name not in SHARED_OPTIONS
    }
    options |= {name: text.removesuffix(" | None") for name, text in options.items() if name in test.defaults}
    return options | {name: detail.annotation for name, detail in test.statistic.details.items()}


def _main_test(routine: Routine) -> Definition:
    return TESTS[routine.tests[0] if isinstance(routine, Procedure) else routine.id]


def _routine(test: Routine, returned: str) -> str:
    errors = replace(NULL_OPTIONS["errors"], default=test.errors)
    options = list({**test.options_on_data, **NULL_OPTIONS, "errors": errors}.values())
    parameters = [
        *(
            f"{name}: object" + " = None" * (name == "x" and test.data.several_variables)
            for name in test.data.takes.split(", ")
        ),
        "*",
        *(f"{option.name}: {_annotation(option)} = {_default(test, option)!r}" for option in options),
        "client: Client | None = None",
        "db: StorePath = None",
    ]
    docstring = textwrap.indent(f'"""{_docstring(test, options)}\n"""', "    ")
    signature = f"@routine\ndef {test.function_name}({', '.join(parameters)},) -> {returned}:"
    call = f'run("{test.id}", locals())'
    return f"{signature}\n{docstring}\n    return cast({returned}, {call})\n"


def _annotation(option: Option) -> str:
    words = [f"Literal{list(option.words)}"] * bool(option.words)
    numbers = [option.numbers.annotation] if option.numbers else []
    covers_words = bool(numbers) and numbers[0].endswith(("str", "Hashable"))
    if numbers == ["object"]:
        return "object"
    return " | ".join([*numbers, *([] if covers_words else words), "None"])


def _default(test: Routine, option: Option) -> Any:
    """None where the default would clash with another option."""
    clashes = "break_at" in _main_test(test).arguments.options and option.name in ("break_at", "trim")
    return None if option.only_with or clashes else option.default


def _docstring(routine: Routine, options: list[Option]) -> str:
    test, kind = _main_test(routine), answer_type(routine)
    hypotheses = f"Null: {test.null_hypothesis}. Alternative: {test.alternative}."
    arguments = {
        **{name: _DATA_ARGUMENTS[name] for name in test.data.takes.split(", ")},
        **{option.name: option.help + _unshown_default(routine, option) for option in options},
        "client": "A cvgen.Client, to take distributions from a server. The series is never sent.",
        "db": "Another store of tables.",
    }
    details = [
        f"{name}: {one.meaning}" for name, one in test.statistic.details.items() if _attributes(routine)
    ]
    result = f"A {kind.__name__}, with p-values that allow for every search that was run."
    sections = [
        f"{routine.title}, on {'one' if test.data.is_one_series else 'several'} series.",
        textwrap.fill(f"{hypotheses} Rejects for {test.tail} values.", _WIDTH),
        textwrap.fill(routine.about.method, _WIDTH),
        _section("Args", [f"{name}: {text}" for name, text in arguments.items()]),
        _section("Returns", [result]),
        *[_section("Further attributes of the result", details)] * bool(details),
        _section("References", list(routine.about.references)),
        _section("Example", _example(routine)),
    ]
    return "\n\n".join(sections)


def _unshown_default(routine: Routine, option: Option) -> str:
    test = _main_test(routine)
    if callable(rule := (test.defaults | dict(test.arguments.series_defaults)).get(option.name)):
        return f" {rule.__doc__}" if rule.__doc__ else ""
    hidden = option.default is not None and _default(routine, option) is None
    return f" Default: {option.default}." * hidden


def _section(heading: str, entries: list[str]) -> str:
    filled = (
        textwrap.fill(entry, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8) for entry in entries
    )
    return "\n".join([f"{heading}:", *filled])


def _example(routine: Routine) -> list[str]:
    """On data from the null."""
    test, data = _main_test(routine), routine.data
    summed, depth = test.null.kinds[0] == "random-walk", data.several_units + data.several_variables
    shape = (_EXAMPLE_LENGTH, (_EXAMPLE_LENGTH, 3), (_EXAMPLE_LENGTH, 6))[depth]
    # Without tables, a fitted null is the quicker one.
    has_tables = test.tables.families or test.null.derived or routine.errors == "fitted"
    example = {**routine.about.example, **({} if has_tables else {"errors": "fitted"})}
    given = "".join(f", {name}={value!r}".replace("'", '"') for name, value in example.items())
    name, summing = ("z", ".cumsum(axis=0)") if depth else ("y", ".cumsum()")
    passed = ("z[:, 0], z[:, 1:]", "z[:, :3], [z[:, 3:]]")[depth - 1] if data.takes == "y, x" else name
    drawing = f"numpy.random.default_rng({_EXAMPLE_SEED}).standard_normal({shape}){summing * summed}"
    values = eval(drawing, {"numpy": np})
    parts = eval(f"({passed},)", {name: values})
    result = run(
        routine.id, dict(zip(data.takes.split(", "), parts, strict=True)) | example | {"db": SHIPPED_TABLES}
    )
    shown = (
        "round(result.statistic, 2), result.pvalue <= 0.05"
        if isinstance(result, Result)
        else "result.conclusion()"
    )
    return [
        ">>> import cvgen, numpy",
        f">>> {name} = {drawing}",
        f">>> result = cvgen.{routine.function_name}({passed}{given})",
        f">>> {shown}",
        repr(eval(shown, {"result": result})),
    ]


def _tidied(path: Path, text: str) -> str:
    for step in (["check", "--quiet", "--select=F401,I", "--fix-only"], ["format", "--quiet"]):
        command = [sys.executable, "-m", "ruff", *step, "--stdin-filename", str(path)]
        text = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout
    return text


if __name__ == "__main__":
    for target, source in written_files(sys.argv[1:]).items():
        target.write_text(source, encoding="utf-8", newline="\n")
