"""What every routine does with its arguments."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.registry import find_routine
from cvgen.core.series import FailedSeries, Series
from cvgen.engine.further_columns import Members, named_columns, pieces_for
from cvgen.engine.pipeline import analyse
from cvgen.families.validation import refuse_foreign_options
from cvgen.nulls.backends import backend_from
from cvgen.reading.alignment import members_of
from cvgen.reading.inputs import as_series
from cvgen.reading.units import name_of
from cvgen.results.answers import Answers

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


def run(test: str, arguments: Mapping[str, Any]) -> Any:
    """Given a routine's arguments by name. More units or variables than it takes give `Answers`."""
    routine, options = find_routine(test), dict(arguments)
    backend = backend_from(options.pop("client", None), options.pop("db", None))
    first, *others = (options.pop(name, None) for name in routine.data.takes.split(", "))
    parts = [first, *(part for part in others if part is not None)]
    if routine.data.is_one_series and not named_columns(routine, options)[0]:
        pieces: Members = [as_series(first)]
    else:
        members = members_of(*parts, by_unit=routine.data.several_units)
        pieces, options = pieces_for(routine, members, options)
    answers = for_each(pieces, lambda piece: analyse(routine.id, piece, options, backend))
    return answers[0] if len(answers) == 1 else Answers([name_of(piece) for piece in pieces], answers)


def for_each(
    found: Iterable[Series | FailedSeries], work: Callable[[Series], _Answer]
) -> list[_Answer | FailedSeries]:
    """What `work` gives for each series, or in its place why it gave nothing.

    Raises instead if the only series fails, or if an option is refused alike for all of them.
    """
    answers: list[_Answer | FailedSeries] = []
    refusals: list[InputError] = []
    for series in found:
        try:
            answers.append(series if isinstance(series, FailedSeries) else work(series))
        except InputError as refusal:
            refusals.append(refusal)
            answers.append(FailedSeries(series.name, refusal))
    if all(isinstance(answer, FailedSeries) for answer in answers):
        if len(set(map(str, refusals))) == 1 and not isinstance(refusals[0], SeriesError):
            raise refusals[0]
        if len(answers) == 1 and isinstance(answers[0], FailedSeries):
            raise answers[0].named_error()
    return answers
