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
from cvgen.families.registry import FAMILIES, OPTIONS, TESTS
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import EmbeddedTables
from cvgen.inference.null_options import NULL_OPTIONS
from cvgen.tables.catalogue import Catalogue

INFERENCE = Path(__file__).parents[1] / "cvgen" / "inference"

_NOTICE = "# Written by `make routines` from the registry. Edit the family's folder, not this file."
_IMPORTS = """
from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

from cvgen.inference.lookup import StorePath
from cvgen.inference.result import Result
from cvgen.inference.routine_calls import routine, run

if TYPE_CHECKING:
    from cvgen.inference.client import Client
"""
_EXAMPLE_SEED, _EXAMPLE_LENGTH = 0, 100
_WIDTH = 104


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
    public = sorted(test.function_name for test in TESTS.values())
    files[INFERENCE / "routines" / "__init__.py"] = "\n".join(
        [
            '"""One function a test, such as `cvgen.adf`."""',
            "",
            _NOTICE,
            "",
            *imports,
            "",
            f"__all__ = {public}",
        ]
    )
    files[INFERENCE / "family_fields.py"] = _family_fields()
    return {path: _tidied(path, text) for path, text in files.items()}


def _routine(test: Definition) -> str:
    options = [*(test.accepted[name] for name in test.option_names), *NULL_OPTIONS.values()]
    parameters = [
        "y: object",
        "*",
        *(f"{option.name}: {_annotation(option)} = {_default(test, option)!r}" for option in options),
        "client: Client | None = None",
        "db: StorePath = None",
    ]
    passed = ", ".join(f"{option.name}={option.name}" for option in options)
    docstring = textwrap.indent(f'"""{_docstring(test, options)}\n"""', "    ")
    signature = f"@routine\ndef {test.function_name}({', '.join(parameters)},) -> Result:"
    return f'{signature}\n{docstring}\n    return run("{test.id}", y, client, db, {passed})\n'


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
        "y": "The series, oldest value first: a list, an array, or a pandas, polars or xarray series.",
        **{option.name: option.help + _unshown_default(test, option) for option in options},
        "client": "A cvgen.Client, to take distributions from a server. The series is never sent.",
        "db": "Another store of tables.",
    }
    details = {name: detail.meaning for name, detail in test.details.items()}
    result = "A Result, whose p-value allows for every search that was run."
    sections = [
        f"{test.title}, on one series.",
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
    noise = np.random.default_rng(_EXAMPLE_SEED).standard_normal(_EXAMPLE_LENGTH)
    series = Series(noise.cumsum() if summed else noise)
    result = analyse(test.id, series, test.about.example, EmbeddedTables(Catalogue(SHIPPED_TABLES)))
    given = "".join(f", {name}={value!r}".replace("'", '"') for name, value in test.about.example.items())
    return [
        ">>> import cvgen, numpy",
        f">>> y = numpy.random.default_rng({_EXAMPLE_SEED}).standard_normal({_EXAMPLE_LENGTH})"
        + ".cumsum()" * summed,
        f">>> result = cvgen.{test.function_name}(y{given})",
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
