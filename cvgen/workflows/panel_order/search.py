"""`cvgen.panel_order`: run the panel tests on each variable, in levels and in differences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.locations import StorePath
from cvgen.core.notes import ERRORS_DOUBTFUL, Note, as_note, caveats
from cvgen.core.null_options import NULL_OPTIONS, Errors
from cvgen.core.options import ALPHA, LAGS, MAX_LAGS, TREND, settle_dependants
from cvgen.core.parsing import listed
from cvgen.core.registry import TESTS
from cvgen.core.series import FailedSeries, Panel, Series, transformed_name
from cvgen.core.specification import Specification
from cvgen.engine.pipeline import Pipeline, specify_for
from cvgen.engine.routine_calls import for_each, routine
from cvgen.families.validation import refuse_foreign_options
from cvgen.nulls.backends import Backend, backend_from
from cvgen.nulls.sources import source_for
from cvgen.reading.inputs import split_series
from cvgen.reading.units import arranged
from cvgen.results.result import Result
from cvgen.workflows.panel_order.result import LISTED, PanelOrder, VariableOrder
from cvgen.workflows.panel_order.verdict import verdict_of

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

PANEL_OPTIONS = {
    option.name: option
    for option in (
        replace(TREND, words=("c", "ct"), default="ct"),
        ALPHA,
        replace(LAGS, words=("aic", "bic"), default="aic"),
        MAX_LAGS,
        replace(NULL_OPTIONS["errors"], default="fitted"),
        # Twelve tests a variable make the usual number slow, and these are enough for three decimals.
        replace(NULL_OPTIONS["replications"], default=999),
        NULL_OPTIONS["seed"],
    )
}
# With fewer units, each one's own order says more than a pooled test does.
_FEWEST_UNITS = 5
# What a fitted null says of single units, or of a test that does not decide, would bury the table.
_KEPT_CODES = (ERRORS_DOUBTFUL, "permanence-at-limit", "undefined-draws")
_Found = Sequence[Series | FailedSeries]


@routine
def panel_order(
    data: object,
    *,
    trend: Literal["c", "ct"] | None = "ct",
    alpha: float | None = 0.05,
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    errors: Errors | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> PanelOrder:
    """For each variable of a panel: CD, five tests in levels and in differences, and which to believe.

    Args:
        data: A long frame with any number of variables, or one variable with a unit in each column.
        trend: Deterministic terms of the levels. The differences get a constant.
        alpha: The level of each test.
        lags, max_lags, errors, replications, seed, client, db: As in `cvgen.cips`, but the null is fitted
            by default, with 999 draws.

    Example:
        >>> import cvgen, numpy
        >>> walks = numpy.random.default_rng(0).standard_normal((40, 8)).cumsum(axis=0)
        >>> cvgen.panel_order(walks)["series"].order
        1
    """
    options = {name: value for name, value in locals().items() if name in PANEL_OPTIONS}
    return find_panel_order(split_series(data), options, backend_from(client, db))


def panel_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """Check options, given as values or as text, and fill in the defaults. None means not given."""
    foreign = {
        name: value for name, value in options.items() if name not in PANEL_OPTIONS and value is not None
    }
    refuse_foreign_options("a panel's order", foreign, PANEL_OPTIONS)
    given = {
        name: option.parse(options[name], " for a panel")
        for name, option in PANEL_OPTIONS.items()
        if options.get(name) is not None
    }
    defaults = {name: one.default for name, one in PANEL_OPTIONS.items() if not one.only_with}
    settle_dependants(PANEL_OPTIONS, settings := defaults | given, given)
    return settings


def suits_panel(found: _Found, options: Mapping[str, Any]) -> bool:
    """Whether the data name enough units, and the options are ones that the panel's table takes."""
    with suppress(InputError):
        panel_settings(options)
        return len({series.unit for series in found} - {None}) >= _FEWEST_UNITS
    return False


def find_panel_order(found: _Found, options: Mapping[str, Any], backend: Backend) -> PanelOrder:
    """The backend is asked to admit all the work before any is done."""
    settings, pieces = panel_settings(options), arranged(TESTS["cd"].data, found)
    pipeline = Pipeline(source_for(settings, backend), companions=False)
    with pipeline.expecting(list(_planned(pieces, settings)), "the panel's tests"):
        quiet = replace(pipeline, declares_work=False)
        answers = for_each(pieces, lambda panel: _variable_order(panel, settings, quiet))
    failures = [answer for answer in answers if isinstance(answer, FailedSeries)]
    if len(failures) == len(answers):
        raise failures[0].named_error()
    return PanelOrder(
        variables={one.name: one for one in answers if isinstance(one, VariableOrder)},
        problems={str(failure.name): str(failure.error) for failure in failures},
        options=settings,
    )


def _options_of(test: str, settings: Mapping[str, Any], *, differenced: bool) -> dict[str, Any]:
    options = {"trend": "c" if differenced else settings["trend"]}
    if TESTS[test].searches_lags:
        options |= {name: settings.get(name) for name in ("lags", "max_lags")}
    return options | ({"of": "adf"} if test == "cd" else {})


def _planned(pieces: _Found, settings: Mapping[str, Any]) -> Iterator[Specification]:
    """The differences cost about what the levels do."""
    for panel in (piece for piece in pieces if isinstance(piece, Panel)):
        for test in LISTED:
            with suppress(InputError):
                yield from [specify_for(test, panel, _options_of(test, settings, differenced=False))] * 2


def _variable_order(panel: Series, settings: Mapping[str, Any], pipeline: Pipeline) -> VariableOrder:
    assert isinstance(panel, Panel)
    results: tuple[dict[str, Result], dict[str, Result]] = ({}, {})
    refused: dict[str, list[str]] = {}
    for differenced, found in enumerate(results):
        members = [replace(one.diff() if differenced else one, notes=()) for one in panel.members]
        for test, entry in LISTED.items():
            try:
                (piece,) = arranged(TESTS[test].data, members)
                assert isinstance(piece, Panel)
                options = _options_of(test, settings, differenced=bool(differenced))
                found[test] = pipeline.answer(test, replace(piece, notes=()), options)
                found[test].decision(settings["alpha"])  # refuses a level that the draws cannot reach
            except InputError as refusal:
                if test == "ips":
                    raise
                if not differenced or test in results[0]:
                    where = " in differences" * differenced
                    refused.setdefault(f"{where}: {refusal}", []).append(entry.label)
    of_mean = partial(_test_of_mean, panel, settings, pipeline)
    verdict = verdict_of(*results, settings["alpha"], of_mean)
    own = caveats(results[0][verdict.believed].notes)
    notes = [*panel.notes, *(note for note in own if as_note(note).code in _KEPT_CODES)]
    notes += [Note("not-run", f"{listed(tests, 'and')} not run{why}.") for why, tests in refused.items()]
    first = panel.members[0]
    return VariableOrder(
        name=transformed_name(panel.variable or first.variable or "series", first.transformations),
        units=len(panel.members),
        levels=results[0],
        differences=results[1],
        notes=tuple(notes),
        **verdict._asdict(),
    )


def _test_of_mean(panel: Panel, settings: Mapping[str, Any], pipeline: Pipeline) -> Result:
    """The mean is built from the mean changes, so that it does not jump when a unit enters or leaves."""
    dates = np.concatenate([places[1:] for places in panel.places])
    counts = np.bincount(dates)
    totals = np.bincount(dates, np.concatenate([np.diff(member.values) for member in panel.members]))
    mean = np.append(0, np.cumsum(totals[counts > 0] / counts[counts > 0]))
    return pipeline.run("adf", Series(mean, name="the mean"), _options_of("adf", settings, differenced=False))
