"""What every routine does with its arguments."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from cvgen.families.registry import TESTS
from cvgen.families.validation import refuse_foreign_options
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import backend_from
from cvgen.inference.lookup import StorePath
from cvgen.inference.result import Result
from cvgen.reading.alignment import as_system
from cvgen.reading.inputs import as_series, split_series
from cvgen.reading.units import gathered

if TYPE_CHECKING:
    from cvgen.inference.client import Client

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")


def routine(function: Callable[_Arguments, _Answer]) -> Callable[_Arguments, _Answer]:
    """An option that the test does not take is an InputError, as on every surface, and not a TypeError."""
    taken, test = inspect.signature(function).parameters, function.__name__.replace("_", "-")

    @wraps(function)
    def checked(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Answer:
        if foreign := {name: options.pop(name) for name in list(options) if name not in taken}:
            refuse_foreign_options(test, foreign, [name for name in taken if name not in ("y", "x", "data")])
        return function(*arguments, **options)

    checked.__module__ = "cvgen"
    return checked


def run(test: str, y: object, client: Client | None, db: StorePath, **options: Any) -> Result:
    return analyse(test, as_series(y), options, backend_from(client, db))


def run_on_several(
    test: str, parts: tuple[object, ...], client: Client | None, db: StorePath, **options: Any
) -> Result:
    """`parts` are `y` and `x`, or `data` alone."""
    several = gathered(TESTS[test], split_series(parts[0])) if TESTS[test].is_panel else as_system(*parts)
    return analyse(test, several, options, backend_from(client, db))
