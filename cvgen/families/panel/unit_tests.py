"""Each unit's own ADF test, which a panel's result holds in its parts."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

from cvgen.core.errors import InputError
from cvgen.core.series import FailedSeries, Panel
from cvgen.core.specification import Specification
from cvgen.core.text import p_equals
from cvgen.families.panel.doubts import panel_doubts
from cvgen.families.runner import Options, Runner
from cvgen.reading.alignment import refusal_of
from cvgen.results.result import Result
from cvgen.results.trial import Judgement, Trial

_Kind = TypeVar("_Kind", bound=Result)
_ALPHA = 0.05
_MOST_LISTED = 30


class Unit(NamedTuple):
    trial: Trial
    judgement: Judgement
    result: Result


def unit_specifications(runner: Runner, panel: Panel, options: Options) -> list[Specification]:
    """Each at its own length, since each length may need a simulation of its own."""
    specs = []
    for member in panel.members:
        with suppress(InputError):  # `each_unit` names it
            specs.append(runner.specify("adf", member, options))
    return specs


def each_unit(runner: Runner, panel: Panel, options: Options) -> list[Unit]:
    """A unit that cannot be tested stops the test, since leaving it out would change the question."""
    units, failures = [], []
    for member, dates in zip(panel.members, panel.places, strict=True):
        try:
            trial = replace(runner.compute("adf", member, options), dates=dates)
            judgement = runner.judge(trial)
        except InputError as refusal:
            failures.append(FailedSeries(member.name, refusal))
        else:
            units.append(Unit(trial, judgement, runner.result(trial, judgement)))
    if failures:
        raise refusal_of(failures, len(panel.members))
    return units


def with_units(result: _Kind, panel: Panel, units: Sequence[Unit], *, assumes_independence: bool) -> _Kind:
    own = [unit.result for unit in units]
    if result.errors == "gaussian":
        doubts = panel_doubts(panel, own, assumes_independence=assumes_independence)
        result = replace(result, errors_doubtful=bool(doubts), notes=(*result.notes, *doubts))
    return replace(result, parts=dict(zip(panel.names, own, strict=True)), findings=_listed(panel.names, own))


def _listed(names: Sequence[str], own: Sequence[Result]) -> tuple[tuple[str, str], ...]:
    rejecting = sum(result.pvalue <= _ALPHA for result in own)
    rows = [("Units' own ADF", f"{rejecting} of {len(own)} reject at 5%")]
    rows += [
        (name, f"{one.statistic:.3f}, {p_equals(one.pvalue)} (T = {one.nobs}, lags {one.lags})")
        for name, one in zip(names, own, strict=True)
        if len(own) <= _MOST_LISTED
    ]
    return tuple(rows)
