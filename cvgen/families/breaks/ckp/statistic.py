"""The M tests and the DF-GLS t ratio, around a trend that breaks where its GLS sum of squares is least."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.dated_fits import BREAK_SHAPES, DatedFits
from cvgen.numerics.design import dickey_fuller_design
from cvgen.numerics.one_break import trimmed
from cvgen.numerics.partitions import regime_residuals
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.row_regressions import choose_lags, fit_rows

FORMS = ("mza", "msb", "mzt", "mpt", "dfgls")
# The article's response surface for c̄, as tspdlib codes it, reduced to one break: a quartic in its fraction.
_C_BAR = np.polynomial.Polynomial([-13.13, -36.50, 85.67, -75.21, 25.29])
# Above any value of -c̄, so that the root 1 + c̄/T is positive.
SHORTEST = 20


@lru_cache(maxsize=4)
def _regression(spec: Specification, *, gls: bool) -> DatedFits:
    dates = range(trimmed(spec), spec.length - trimmed(spec) + 1)
    roots = 1 + _C_BAR(np.array(dates) / spec.length) / spec.length if gls else None
    return DatedFits(spec.length, "ct", BREAK_SHAPES[str(spec.break_in)], dates, roots)


def detrended(rows: Floats, spec: Specification) -> tuple[Integers, Floats, Floats]:
    """Each series' date, and what GLS and OLS leave of it with a break there."""
    rows, gls, ols = regime_residuals(rows, "ct"), _regression(spec, gls=True), _regression(spec, gls=False)
    chosen, by_gls = gls.best_fit(rows)
    return gls.dates[chosen], by_gls, ols.residuals(rows, ols.scores(rows), chosen)


def _every_form(dates: Integers, u: Floats, by_ols: Floats, spec: Specification) -> tuple[Floats, Integers]:
    """[form, series], and the lags. The divisors are tspdlib's."""
    lags = choose_lags(by_ols[:, :-1], np.diff(by_ols), spec)
    fit, periods, local = fit_rows(u[:, :-1], np.diff(u), lags), spec.length - 1, _C_BAR(dates / spec.length)
    variance = fit.variance / (1 - fit.lag_sum) ** 2
    squares, last = (u[:, :-1] ** 2).sum(axis=1), u[:, -1] ** 2
    mza = (last / periods - variance) / (2 * squares / periods**2)
    msb = np.sqrt(squares / periods**2 / variance)
    mpt = (local**2 * squares / periods**2 + (1 - local) * last / spec.length) / variance
    return np.array([mza, msb, mza * msb, mpt, fit.t_ratio]), lags


def statistics(rows: Floats, spec: Specification) -> Floats:
    return np.asarray(_every_form(*detrended(rows, spec), spec)[0][FORMS.index(spec.option("form"))])


def ckp(y: Floats, spec: Specification) -> Outcome:
    dates, by_gls, by_ols = detrended(y[None], spec)
    refuse_perfect_fit(float(np.sum(by_ols**2)), len(y))
    with np.errstate(all="ignore"):
        values, lags = _every_form(dates, by_gls, by_ols, spec)
        refuse_perfect_fit(float(values[-1, 0] ** -2), len(y))
    forms, date = dict(zip(FORMS, values[:, 0].tolist(), strict=True)), int(dates[0])
    details = {
        "c_bar": float(_C_BAR(date / len(y))),
        "forms": forms,
        "dates_searched": [trimmed(spec), len(y) - trimmed(spec)],
    }
    rows = len(y) - 1 - int(lags[0])
    return Outcome(forms[spec.option("form")], rows, int(lags[0]), break_dates=(date,), details=details)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    return dickey_fuller_design(detrended(y[None], spec)[1][0], {}, outcome.lags, "the detrended series")
