"""A bounds test is judged twice: with the regressors I(1), and with them I(0). F comes with t."""

from __future__ import annotations

from dataclasses import dataclass, replace

from cvgen.core.series import Series
from cvgen.core.text import describe_critical_values, format_pvalue, p_equals
from cvgen.families.runner import Options, Runner
from cvgen.families.validation import revised
from cvgen.results.result import Result, extended


@dataclass(frozen=True, kw_only=True, repr=False)
class AdlResult(Result):
    """A test in a regression where each series has its own lags."""

    def _lags_in_words(self) -> str:
        return ", ".join(map(str, self.details["lags_of_each"]))


@dataclass(frozen=True, kw_only=True, repr=False)
class BoundsResult(AdlResult):
    """`pvalue` and `critical_values` are the I(1) bound's. The F test's result holds the t test's."""

    pvalue_i0: float
    critical_values_i0: dict[float, float]
    t_test: BoundsResult | None = None

    def decision(self, alpha: float = 0.05) -> str:
        usual, level = super().decision(alpha), f"{100 * alpha:g}%"
        if self.pvalue_i0 <= alpha < self.pvalue:
            return f"Inconclusive at {level}: the null is rejected if x is I(0), but not if it is I(1)."
        if self.t_test is not None and self.pvalue <= alpha < self.t_test.pvalue:
            return f"Inconclusive at {level}: F rejects the null, but a level relation needs t to reject too."
        return usual

    def _further_null_rows(self) -> list[tuple[str, str]]:
        critical = describe_critical_values(self.critical_values_i0)
        rows = [("If x is I(0)", f"{p_equals(self.pvalue_i0)}; critical values {critical}")]
        if (t := self.t_test) is not None:
            both = f"{p_equals(t.pvalue)}, or {format_pvalue(t.pvalue_i0)} if x is I(0)"
            rows.append(("Bounds t", f"{t.statistic:.4f}, {both}"))
        return rows


def _at_both_bounds(runner: Runner, test: str, data: Series, options: Options) -> BoundsResult:
    tests = ["bounds-f" if test == "bounds" else test]
    tests += ["bounds-t"] * (runner.companions and test != "bounds-t")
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
    return replace(main, t_test=others[0]) if others else main


def _fourier_adl(runner: Runner, test: str, data: Series, options: Options) -> AdlResult:
    with runner.expecting([runner.specify(test, data, options)]):
        return extended(runner.run(test, data, options), AdlResult)


PROCEDURES = {
    **dict.fromkeys(("bounds", "bounds-f", "bounds-t"), _at_both_bounds),
    "fourier-adl": _fourier_adl,
}
