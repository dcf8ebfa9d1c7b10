"""A Fourier test, with the F test for its Fourier terms and the trend that they fit."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.notes import Note
from cvgen.core.registry import TESTS
from cvgen.core.series import Series
from cvgen.core.text import p_equals
from cvgen.families.runner import Options, Runner
from cvgen.numerics.terms import Detrending, Terms, frequency_sets
from cvgen.results.result import Result, extended

# The GLS test has no F test of its own; the ADF one has the same null.
F_TESTS = {
    "fourier-adf": "fourier-adf-f",
    "fourier-lm": "fourier-lm-f",
    "fourier-gls": "fourier-adf-f",
    "fourier-kpss": "fourier-kpss-f",
}


@dataclass(frozen=True, kw_only=True, repr=False)
class FourierResult(Result):
    """`fitted_trend` is the least-squares fit of the trend and the Fourier terms to the series' levels."""

    f_test: Result | None = None
    fitted_trend: Floats = field(compare=False)

    def _companion_rows(self) -> list[tuple[str, str]]:
        if (test := self.f_test) is None:
            return []
        label = "max F" if test.max_frequency else "F"
        return [("Fourier terms", f"{label} = {test.statistic:.4f}, {p_equals(test.pvalue)}")]


def with_fourier_terms(runner: Runner, test: str, series: Series, options: Options) -> FourierResult:
    with runner.expecting([runner.specify(test, series, options)] * (1 + (test in F_TESTS))):
        result = _with_trend(runner.run(test, series, options), series)
    if not (test in F_TESTS and runner.companions):
        return result
    companion = TESTS[F_TESTS[test]]
    taken = companion.accepted.keys() - (() if companion.arguments.lag_rules else ("lags",))
    shared = {name: value for name, value in options.items() if name in taken}
    try:
        return replace(
            result, f_test=_with_trend(runner.run(companion.id, replace(series, notes=()), shared), series)
        )
    except InputError as refusal:
        note = Note("not-run", f"The F test for the Fourier terms was not run: {refusal}.")
        return replace(result, notes=(*result.notes, note))


def _with_trend(result: Result, series: Series) -> FourierResult:
    terms = Terms(str(result.trend), frequency_sets(result.frequency, None)[0])
    return extended(result, FourierResult, fitted_trend=series.values - Detrending(terms)(series.values))


PROCEDURES = dict.fromkeys([*F_TESTS, *F_TESTS.values()], with_fourier_terms)
