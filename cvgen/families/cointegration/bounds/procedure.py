"""A bounds test is judged twice: with the regressors I(1), and with them I(0). F brings the others."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.series import Series
from cvgen.families.cointegration.bounds.result import AdlResult, BoundsResult
from cvgen.families.runner import Options, Runner
from cvgen.families.validation import revised
from cvgen.results.result import extended


def _at_both_bounds(runner: Runner, test: str, data: Series, options: Options) -> BoundsResult:
    tests = ["bounds-f" if test == "bounds" else test]
    tests += ["bounds-t", "bounds-fx"] * (runner.companions and tests == ["bounds-f"])
    spec = runner.specify(tests[0], data, options)
    with runner.expecting([spec, revised(spec, bound="i0")]):
        upper = [
            runner.compute(each, replace(data, notes=()) if at else data, options)
            for at, each in enumerate(tests)
        ]
        lower = [replace(trial, spec=revised(trial.spec, bound="i0")) for trial in upper]
        judged = zip(upper, runner.judge_together(*upper), runner.judge_together(*lower), strict=True)
    main, *others = (
        extended(
            runner.result(trial, at_upper),
            BoundsResult,
            pvalue_i0=at_lower.null.pvalue(trial.outcome.statistic),
            critical_values_i0=at_lower.null.critical_values(),
        )
        for trial, at_upper, at_lower in judged
    )
    return replace(main, t_test=others[0], x_test=others[1]) if others else main


def _fourier_adl(runner: Runner, test: str, data: Series, options: Options) -> AdlResult:
    with runner.expecting([runner.specify(test, data, options)]):
        return extended(runner.run(test, data, options), AdlResult)


PROCEDURES = {
    **dict.fromkeys(("bounds", "bounds-f", "bounds-t", "bounds-fx"), _at_both_bounds),
    "fourier-adl": _fourier_adl,
}
