"""Write each test's routine from the registry, as a plain `def` that editors and type checkers can read.

Run `make routines` after changing a definition. A test fails while the written files are out of date.
"""

from __future__ import annotations

import subprocess
import sys
import textwrap
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from cvgen.core.definition import Definition
from cvgen.core.locations import SHIPPED_TABLES
from cvgen.core.options import SHARED_OPTIONS, Option
from cvgen.core.series import Series
from cvgen.families.registry import ALIASES, FAMILIES, OPTIONS, TESTS
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import EmbeddedTables
from cvgen.inference.null_options import NULL_OPTIONS
from cvgen.reading.inputs import split_series
from cvgen.reading.units import gathered
from cvgen.tables.catalogue import Catalogue

INFERENCE = Path(__file__).parents[1] / "cvgen" / "inference"

_NOTICE = "# Written by `make routines` from the registry. Edit the family's folder, not this file."
_IMPORTS = """
from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

from cvgen.inference.lookup import StorePath
from cvgen.inference.result import Result
from cvgen.inference.routine_calls import routine, run, run_on_several

if TYPE_CHECKING:
    from cvgen.inference.client import Client
"""
_EXAMPLE_SEED, _EXAMPLE_LENGTH = 0, 100
_WIDTH = 104
_SEVERAL = "a frame, a mapping by name, or an array with a series in each column. Dates align them."
_DATA_ARGUMENTS = {
    "y": "The series, oldest value first: a list, an array, or a pandas, polars or xarray series.",
    "x": f"The regressors: one series, {_SEVERAL}",
    "data": f"The series: {_SEVERAL}",
}


def written_files() -> dict[Path, str]:
    files, names = {}, defaultdict(list)
    for family in FAMILIES:
        package = import_module(f"cvgen.families.{family}")
        tests = import_module(f"{package.__name__}.definitions").DEFINITIONS
        names[family] = [test.function_name for test in tests]
        heading = f'"""{package.__doc__}"""\n\n{_NOTICE}\n{_IMPORTS}'
        files[INFERENCE / "routines" / f"{family}.py"] = "\n\n".join([heading, *map(_routine, tests)])
    imports = [
        f"from cvgen.inference.routines.{family} import {', '.join(names[family])}" for family in names
    ]
    aliases = [f"{alias} = {TESTS[test].function_name}" for alias, test in ALIASES.items()]
    public = sorted([*(test.function_name for test in TESTS.values()), *ALIASES])
    files[INFERENCE / "routines" / "__init__.py"] = "\n".join(
        [
            '"""One function a test, such as `cvgen.adf`."""',
            "",
            _NOTICE,
            "",
            *imports,
            *aliases,
            "",
            f"__all__ = {public}",
        ]
    )
    files[INFERENCE / "family_fields.py"] = _family_fields()
    return {path: _tidied(path, text) for path, text in files.items()}


def _routine(test: Definition) -> str:
    options = [*(test.accepted[name] for name in test.option_names), *NULL_OPTIONS.values()]
    parameters = [
        *(f"{name}: object" for name in test.takes.split(", ")),
        "*",
        *(f"{option.name}: {_annotation(option)} = {_default(test, option)!r}" for option in options),
        "client: Client | None = None",
        "db: StorePath = None",
    ]
    passed = ", ".join(f"{option.name}={option.name}" for option in options)
    docstring = textwrap.indent(f'"""{_docstring(test, options)}\n"""', "    ")
    signature = f"@routine\ndef {test.function_name}({', '.join(parameters)},) -> Result:"
    call = (
        f'run("{test.id}", y'
        if test.takes == "y"
        else f'run_on_several("{test.id}", ({test.takes}{"," * (test.takes == "data")})'
    )
    return f"{signature}\n{docstring}\n    return {call}, client, db, {passed})\n"


def _annotation(option: Option) -> str:
    words = [f"Literal{list(option.words)}"] * bool(option.words)
    numbers = [option.numbers.annotation] if option.numbers else []
    covers_words = bool(numbers) and numbers[0].endswith(("str", "Hashable"))
    return " | ".join([*numbers, *([] if covers_words else words), "None"])


def _default(test: Definition, option: Option) -> Any:
    """None where the default depends on other options, or would clash with one."""
    default = (test.defaults | dict(test.series_defaults)).get(option.name, option.default)
    clashes = "break_at" in test.options and option.name in ("break_at", "trim")
    return None if callable(default) or option.only_with or clashes else default


def _docstring(test: Definition, options: list[Option]) -> str:
    hypotheses = f"Null: {test.null_hypothesis}. Alternative: {test.alternative}."
    arguments = {
        **{name: _DATA_ARGUMENTS[name] for name in test.takes.split(", ")},
        **{option.name: option.help + _unshown_default(test, option) for option in options},
        "client": "A cvgen.Client, to take distributions from a server. The series is never sent.",
        "db": "Another store of tables.",
    }
    details = {name: detail.meaning for name, detail in test.details.items()}
    result = "A Result, whose p-value allows for every search that was run."
    sections = [
        f"{test.title}, on {'one' if test.takes == 'y' else 'several'} series.",
        textwrap.fill(f"{hypotheses} Rejects for {test.tail} values.", _WIDTH),
        textwrap.fill(test.about.method, _WIDTH),
        _section("Args", [f"{name}: {text}" for name, text in arguments.items()]),
        _section("Returns", [result + " It also has:" * bool(details), *map(": ".join, details.items())]),
        _section("References", list(test.about.references)),
        _section("Example", _example(test)),
    ]
    return "\n\n".join(sections)


def _unshown_default(test: Definition, option: Option) -> str:
    default = (test.defaults | dict(test.series_defaults)).get(option.name, option.default)
    if callable(default):
        return f" {default.__doc__}" if default.__doc__ else ""
    return f" Default: {default}." if default is not None and _default(test, option) is None else ""


def _section(heading: str, entries: list[str]) -> str:
    filled = (
        textwrap.fill(entry, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8) for entry in entries
    )
    return "\n".join([f"{heading}:", *filled])


def _example(test: Definition) -> list[str]:
    """On a series from the null."""
    summed = test.nulls[0] == "random-walk"
    shape = _EXAMPLE_LENGTH if test.takes == "y" else (_EXAMPLE_LENGTH, 3)
    values = np.random.default_rng(_EXAMPLE_SEED).standard_normal(shape)
    values = values.cumsum(axis=0) if summed else values
    series = Series(values) if test.takes == "y" else gathered(test, split_series(values))
    # Without tables, a fitted null is the quicker one.
    example = {**test.about.example, **({} if test.tables.families or test.pools else {"errors": "fitted"})}
    result = analyse(test.id, series, example, EmbeddedTables(Catalogue(SHIPPED_TABLES)))
    given = "".join(f", {name}={value!r}".replace("'", '"') for name, value in example.items())
    name, summing = ("y", ".cumsum()" * summed) if test.takes == "y" else ("z", ".cumsum(axis=0)")
    passed = "z[:, 0], z[:, 1:]" if test.takes == "y, x" else name
    return [
        ">>> import cvgen, numpy",
        f">>> {name} = numpy.random.default_rng({_EXAMPLE_SEED}).standard_normal({shape}){summing}",
        f">>> result = cvgen.{test.function_name}({passed}{given})",
        ">>> round(result.statistic, 2), result.pvalue <= 0.05",
        str((round(result.statistic, 2), result.pvalue <= 0.05)),
    ]


def _family_fields() -> str:
    names = {name for test in TESTS.values() for name in test.details} | (OPTIONS.keys() - SHARED_OPTIONS)
    summary = '"""The attributes that only some tests give a Result, for editors and type checkers."""'
    members = (f"    {name}: Any" for name in sorted(names))
    return "\n".join([summary, "", _NOTICE, "", "from typing import Any", "class FamilyFields:", *members])


def _tidied(path: Path, text: str) -> str:
    for step in (["check", "--quiet", "--select=F401,I", "--fix-only"], ["format", "--quiet"]):
        command = [sys.executable, "-m", "ruff", *step, "--stdin-filename", str(path)]
        text = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout
    return text


if __name__ == "__main__":
    for target, source in written_files().items():
        target.write_text(source, encoding="utf-8", newline="\n")
