"""The family's entries in the registry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Definition, NullProcess, Statistic
from cvgen.core.options import Option
from cvgen.core.outcome import Detail
from cvgen.core.processes import SystemProcess
from cvgen.core.specification import Specification
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.convolution import null_of_mean
from cvgen.families.panel.error_model import stationary_null
from cvgen.families.panel.hadri.statistic import freedom, hadri, standardised, terms_counted
from cvgen.families.panel.spans import groups_of
from cvgen.families.standard_plan import NO_TABLES

_VARIANCE = Option("variance", "Each unit's own variance, or their mean", words=("own", "pooled"))
_CONVENTION = Option(
    "convention",
    "Whose statistic is computed (plm-dfcor is plm's with dfcor=TRUE)",
    words=("plm", "plm-dfcor"),
)
# A KPSS statistic varies a tenth as much as a t ratio, or less.
_STEP = 2e-4


def _convolved(spec: Specification, look_up: Callable[[Specification], Any], version: str) -> Any:
    """None where the statistic is no plain mean of tabulated KPSS statistics, and so is simulated."""
    lengths: Counter[int] = Counter()
    for start, stop, count in groups_of(spec):
        lengths[stop - start] += count
    if spec.option("variance") == "pooled" or (terms_counted(spec) and len(lengths) > 1):
        return None
    nulls = [look_up(Specification("kpss", nobs, spec.trend, spec.lags)) for nobs in lengths]
    if not all(nulls):
        return None
    shrinkage = 1 - terms_counted(spec) / min(lengths)
    counts = dict(zip(nulls, lengths.values(), strict=True))
    return null_of_mean(spec, counts, _STEP, lambda mean: standardised(shrinkage * mean, spec))


DEFINITIONS = (
    Definition(
        id="hadri",
        title="Hadri",
        about=About(
            "The statistic is Z: the mean of the units' KPSS statistics, standardised as R's plm does it. "
            "The hypotheses are the reverse of the other panel tests'. Any serial correlation makes the "
            "Gaussian null reject, so the fitted one is the default.",
            ("Hadri (2000), Econometrics Journal 3, 148-161.",),
        ),
        errors="fitted",
        tail="high",
        null_hypothesis="every series in the panel is stationary around its deterministic terms",
        alternative="some of them have a unit root",
        data=shared.UNITS_OF_ONE_VARIABLE,
        arguments=replace(
            shared.ONE_VARIABLE,
            options={"units": None, "variance": "own", "convention": "plm"},
            declares=(*shared.ONE_VARIABLE.declares, _VARIANCE, _CONVENTION),
            lag_rules=("short", "long"),
            series_defaults={},
        ),
        statistic=Statistic(
            compute=hadri,
            freedom=freedom,
            details={"lm": Detail("The statistic before it is standardised."), **shared.NORMAL_PVALUE},
        ),
        null=NullProcess(
            kinds=("white-noise",),
            process=lambda spec: SystemProcess(0, spec.variables),
            fit=stationary_null,
            derived=_convolved,
        ),
        simulation=shared.SIMULATION,
        cost=shared.cost_of(lambda spec: 8),
        tables=NO_TABLES,
    ),
)
