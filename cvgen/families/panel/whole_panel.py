"""Run a test on a whole panel: lay its units on one calendar, and name those that cannot be tested."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.registry import TESTS
from cvgen.core.series import FailedSeries, Panel
from cvgen.core.specification import Specification
from cvgen.families.panel.doubts import unit_root_doubts
from cvgen.families.panel.result import PanelResult
from cvgen.families.panel.spans import spans_of
from cvgen.families.panel.sums import SummedOutcome, UnitsRefused
from cvgen.families.runner import Options, Runner
from cvgen.reading.alignment import refusal_of
from cvgen.results.result import Result, extended
from cvgen.results.trial import Trial

# Sums of squares must stay far above the least that a kernel tells from zero.
_WIDEST_SCALES = 1e30
# What a trial's data show that the Gaussian null leaves out, as notes.
Doubts = Callable[[Trial], tuple[str, ...]]


def on_whole_panel(runner: Runner, test: str, panel: Panel, options: Options, doubts: Doubts) -> PanelResult:
    """With a result for each of the test's statistics in `parts`, if it has several."""
    laid, order = _on_calendar(panel)
    spec = _specified(runner, test, laid, options)
    wanted = TESTS[spec.test].simulation.siblings(spec) if runner.companions else (spec,)
    # The statistics share their sums and their draws, and so cost what one does.
    with runner.expecting([spec]), _naming_units(laid):
        trial = runner.compute(test, laid, options)
        trials = [_sibling(trial, each) for each in wanted]
        judgements = runner.judge_together(*trials)
    notes = doubts(trial) if runner.errors == "gaussian" else None
    results = {
        one.spec: _finished(runner.result(one, judgement), order, notes)
        for one, judgement in zip(trials, judgements, strict=True)
    }
    parts = {each.option("part"): result for each, result in results.items() if len(results) > 1}
    return replace(results[spec], parts=parts)


def against_walks(runner: Runner, test: str, panel: Panel, options: Options) -> PanelResult:
    """The procedure of a test whose null is a unit root in every series."""
    return on_whole_panel(runner, test, panel, options, unit_root_doubts)


def _sibling(trial: Trial, spec: Specification) -> Trial:
    if not isinstance(trial.outcome, SummedOutcome):
        return trial
    return replace(trial, spec=spec, outcome=trial.outcome.sibling(spec))


def _finished(result: Result, order: Sequence[int], doubts: tuple[str, ...] | None) -> PanelResult:
    """Lists go back into the order of the user's units."""
    back = np.argsort(order)
    return extended(
        result,
        PanelResult,
        names=tuple(result.names[at] for at in back),
        details={
            name: [value[at] for at in back] if isinstance(value, list) else value
            for name, value in result.details.items()
        },
        # Each unit has its own lags, so there is no null that ignores the search.
        pvalue_fixed=None if result.max_lags else result.pvalue_fixed,
        errors_doubtful=None if doubts is None else bool(doubts),
        notes=(*result.notes, *(doubts or ())),
    )


def _on_calendar(panel: Panel) -> tuple[Panel, list[int]]:
    """Sorted by their spans, as a specification lists them. Outside its span a unit stays level."""
    spans = spans_of(panel)
    problem, allowed = "it lacks dates that other units have between its own", "no gaps within a unit"
    gaps = [at for at, (start, stop) in enumerate(spans) if stop - start != len(panel.members[at])]
    if gaps:
        raise _refusal(panel, gaps, SeriesError("series", None, allowed, problem=problem))
    order, nobs = sorted(range(len(spans)), key=spans.__getitem__), max(stop for _, stop in spans)
    dates = np.arange(nobs)
    rows = [
        np.atleast_2d(panel.members[at].values).take(dates - spans[at][0], 1, mode="clip") for at in order
    ]
    ranges = np.ptp(values := np.vstack(rows), axis=1)
    if 0 < ranges.min() < ranges.max() / _WIDEST_SCALES:
        problem = f"one series spans {ranges.min():.0e} and another {ranges.max():.0e}"
        allowed = f"series whose scales are within a factor of {_WIDEST_SCALES:.0e}: change their units"
        raise SeriesError("series", None, allowed, problem=problem)
    laid = replace(
        panel,
        values=values,
        names=tuple(panel.names[at] for at in order),
        members=tuple(panel.members[at] for at in order),
        places=tuple(panel.places[at] for at in order),
    )
    return laid, order


def _specified(runner: Runner, test: str, panel: Panel, options: Options) -> Specification:
    """If it is only the shorter units that cannot take the test, the refusal names them."""
    try:
        return runner.specify(test, panel, options)
    except InputError:
        refusals: dict[int, InputError] = {}
        for length, at in {len(member): at for at, member in enumerate(panel.members)}.items():
            member, places = panel.members[at], panel.places[at]
            alike = replace(
                panel, values=panel.values[:, :length], members=(member,) * 2, places=(places,) * 2
            )
            try:
                runner.specify(test, replace(alike, name="its values"), options)
            except InputError as refusal:
                refusals[length] = refusal
        if not refusals or max(map(len, panel.members)) in refusals:
            raise
        short = [at for at, member in enumerate(panel.members) if len(member) in refusals]
        raise _refusal(panel, short, refusals[len(panel.members[short[0]])]) from None


@contextmanager
def _naming_units(panel: Panel) -> Iterator[None]:
    try:
        yield
    except UnitsRefused as refusal:
        error = SeriesError("series", None, refusal.allowed, problem=refusal.problem)
        raise _refusal(panel, refusal.value, error) from None  # type: ignore[arg-type]


def _refusal(panel: Panel, rows: Sequence[int], error: InputError) -> InputError:
    return refusal_of([FailedSeries(panel.members[row].name, error) for row in rows], len(panel.members))
