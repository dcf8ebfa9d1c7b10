"""What no null can mend, because the error-correction model itself lacks it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.notes import Note
from cvgen.core.specification import Specification
from cvgen.families.cointegration.johansen.statistic import exogenous
from cvgen.numerics.regression import standardise
from cvgen.numerics.system_nulls import unrelated
from cvgen.numerics.systems import ErrorCorrection
from cvgen.numerics.terms import candidate_terms
from cvgen.results.trial import Trial

_PERIODS = (4, 12)
_SEASONS_LEVEL = 0.005


def misfits(trial: Trial) -> Iterator[Note]:
    z, spec, lags = standardise(trial.values, centre=True), trial.spec, trial.outcome.lags
    _, drifts, clear_lags = unrelated(z, spec, trial.outcome)
    if clear_lags > lags:
        text = f"BIC prefers {clear_lags} lagged differences to {lags}; with too few, the rank can be wrong."
        yield Note("too-few-lags", text)
    if drifts and (case := spec.option("case")) < 3:
        text = f"The series drift, which case {case} does not allow; case 3 or 4 does."
        yield Note("drift-left-out", text, warns=True)
    if spec.option("seasonal") is None:
        pvalue, period = min((_against_seasons(z, spec, lags, period), period) for period in _PERIODS)
        if pvalue < _SEASONS_LEVEL:
            text = (
                f"The series have seasons that the model leaves out; seasonal={period} adds dummies for them."
            )
            yield Note("seasons-left-out", text, warns=True)


def _against_seasons(z: Floats, spec: Specification, lags: int, period: int) -> float:
    """The p-value of the dummies' likelihood ratio at full rank, with Bartlett's correction."""
    from scipy.special import chdtrc  # slow to import

    plain = candidate_terms(spec, lags)[0]
    terms, series = replace(plain, trend=plain.trend.replace("n", "c")), len(z) - exogenous(spec)
    rows = spec.length - 1 - lags
    freedom = rows - len(terms) - (period - 1) - len(z) * (lags + 1) - exogenous(spec)
    if freedom <= 2 * series:
        return 1.0
    try:
        without, with_them = (
            ErrorCorrection.of(z, each, None, lags, exogenous=exogenous(spec)).deviance(series)
            for each in (terms, replace(terms, seasons=period))
        )
    except SeriesError:  # the user's own columns hold the seasons
        return 1.0
    ratio = (without - with_them) / rows * (freedom - (series - period + 2) / 2)
    return float(chdtrc(series * (period - 1), ratio))
