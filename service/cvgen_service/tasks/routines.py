"""`POST /v1/tests/{id}`, `/v1/breaks` and `/v1/panel-order`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from cvgen.core.definition import Routine
from cvgen.core.errors import InputError, SeriesError
from cvgen.core.options import MOST_VARIABLES
from cvgen.core.registry import ROUTINES
from cvgen.core.series import Series
from cvgen.engine.further_columns import Members, named_columns, pieces_for
from cvgen.engine.pipeline import analyse
from cvgen.engine.routine_calls import for_each
from cvgen.nulls.backends import EmbeddedTables, Work
from cvgen.reading.units import name_of
from cvgen.workflows.breaks.options import break_settings
from cvgen.workflows.breaks.search import find_breaks
from cvgen.workflows.panel_order.search import find_panel_order
from cvgen_service.inputs import json_list, json_object, parse_json, required
from cvgen_service.problems import past_limit
from cvgen_service.reply import Reply
from cvgen_service.settings import Limits
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.presentation import Presentation
from cvgen_service.tasks.series import COLUMNS, column_from, one_or_several, transformations
from cvgen_service.tasks.task import Task


def answer_test(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    routine, shown = ROUTINES[task.arguments["test"]], Presentation.taken_from(options)
    pieces: Members
    if routine.data.is_one_series and not named_columns(routine, options)[0]:
        pieces = one_or_several(options, context.settings)
    else:
        members = _members(routine, options, context.settings)
        pieces, options = pieces_for(routine, members, options)
    return _each(pieces, partial(analyse, routine.id, options=options), shown, context)


def answer_breaks(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    shown, pieces = Presentation.taken_from(options), one_or_several(options, context.settings)
    return _each(pieces, partial(find_breaks, settings=break_settings(options)), shown, context)


def answer_panel_order(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    shown, members = Presentation.taken_from(options), _members(ROUTINES["cd"], options, context.settings)
    return shown.reply([find_panel_order(members, options, context)])


def _each(pieces: Members, run: Callable[..., Any], shown: Presentation, context: Context) -> Reply:
    """The work on all the pieces is admitted before any of it begins."""
    if is_several := len(pieces) > 1:
        context.admit(Work.together(_declared(pieces, run, context)))
    answers = for_each(pieces, partial(run, backend=context, declares_work=not is_several))
    return shown.reply(answers, [name_of(piece) or f"series {at}" for at, piece in enumerate(pieces, 1)])


def _members(routine: Routine, options: dict[str, Any], limits: Limits) -> Members:
    """Removes the series and their transformations from `options`."""
    listed = json_list("series", required(options, "series", f"a list of {COLUMNS}"), COLUMNS)
    columns = [json_object("series", column) for column in listed]
    named, untransformed = named_columns(routine, options)
    called = [
        (column.get("variable") if column.get("unit") else None) or column.get("name") for column in columns
    ]
    _check_count(
        routine, [one for one, name in zip(columns, called, strict=True) if name not in named], limits
    )
    wanted = transformations(options)
    return [
        column_from(place, column, transformations({}) if name in untransformed else wanted, limits)
        for place, (column, name) in enumerate(zip(columns, called, strict=True), 1)
    ]


def _check_count(routine: Routine, columns: Sequence[Mapping[str, Any]], limits: Limits) -> None:
    """Series that name no unit are a panel's units, or else the variables of one system."""
    in_units = Counter(str(column["unit"]) for column in columns if column.get("unit") is not None)
    loose = len(columns) - in_units.total()
    units = len(in_units) + (loose if routine.data.several_units else min(loose, 1))
    if units > limits.max_panel_units:
        raise past_limit(limits, "max_panel_units", "series", units, f"there are {units:,} units")
    if (variables := max([0 if routine.data.several_units else loose, *in_units.values()])) > MOST_VARIABLES:
        problem = f"there are {variables:,} series" + " for one unit" * bool(in_units)
        raise SeriesError("series", variables, f"at most {MOST_VARIABLES}", problem=problem)


class _DeclaredError(Exception):
    """Its argument is the work that a procedure declared."""


class _StopAtDeclaration(EmbeddedTables):
    def admit(self, work: Work) -> None:
        raise _DeclaredError(work)


def _declared(pieces: Members, run: Callable[..., Any], context: Context) -> list[Work]:
    """What each piece will cost, with none of them begun."""
    works: list[Work] = []
    for piece in pieces:
        try:
            with suppress(InputError):  # it fails again below, in its place among the answers
                if isinstance(piece, Series):
                    run(piece, backend=_StopAtDeclaration(context.catalogue))
        except _DeclaredError as declared:
            works.append(declared.args[0])
    return works
