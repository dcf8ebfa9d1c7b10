"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Arguments, Cost, Definition, Simulation, Statistic
from cvgen.core.options import BREAK_IN, TRIM, OnlyWith, Option
from cvgen.core.outcome import DATES_SEARCHED, WINDOW
from cvgen.core.specification import Specification
from cvgen.families.breaks.bls.statistic import bls, design, freedom
from cvgen.families.costs import (
    SHORT_PATIENCE,
    dated_regression_work,
    regression_work,
    regrouping_loss,
    work_at_chosen_lags,
)
from cvgen.families.standard_plan import NO_TABLES

_SEQUENTIAL = OnlyWith("scheme", ("sequential",))


def _work(spec: Specification) -> float:
    each = 1.2 * work_at_chosen_lags(spec, dated_regression_work) * regrouping_loss(spec)
    return regression_work(spec) + spec.nobs * each


DEFINITIONS = (
    Definition(
        id="bls",
        title="Banerjee-Lumsdaine-Stock",
        about=About(
            "The recursive statistic is the least ADF t ratio over the first quarter of the sample and "
            "every longer start of it, and the rolling one the least over all windows of a third. The "
            "sequential one is the t ratio at the date where a break's F is largest. A lag rule chooses "
            "once, on the whole sample.",
            (
                "Banerjee, Lumsdaine and Stock (1992), Journal of Business and Economic Statistics 10, "
                "271-287.",
            ),
        ),
        tail="low",
        null_hypothesis="the series has a unit root throughout, and no break",
        alternative="it is stationary in part of the sample, or around a trend that breaks",
        arguments=Arguments(
            trends=("ct",),
            options={"scheme": "recursive"},
            declares=(
                Option("scheme", "How the sample is searched", words=("recursive", "rolling", "sequential")),
                replace(BREAK_IN, words=("intercept", "trend"), default="intercept", only_with=_SEQUENTIAL),
                replace(TRIM, default=0.15, only_with=_SEQUENTIAL),
            ),
        ),
        statistic=Statistic(
            details=DATES_SEARCHED | WINDOW,
            compute=bls,
            design=design,
            freedom=freedom,
            presample=lambda options: None,
        ),
        simulation=Simulation(
            tolerance=0.002, lags_share_a_pass=False, convergence=0.5, longest_simulated=1000
        ),
        cost=Cost(
            weight=_work,
            search_work=lambda spec, lags: spec.nobs * (1000 + 30 * lags**2),
            patience=lambda spec: SHORT_PATIENCE,
        ),
        tables=NO_TABLES,
    ),
)
