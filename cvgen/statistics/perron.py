"""Perron (1989): a Dickey-Fuller t ratio around a trend that breaks at a known date.

Models A and C put the break in the test regression. Model B removes it first, which is the only
form of that model whose null distribution does not depend on the size of the change in drift.
"""

from __future__ import annotations

import math

import numpy as np

from cvgen.arrays import Floats
from cvgen.errors import InputError
from cvgen.options import BREAK_KINDS
from cvgen.specification import Specification
from cvgen.statistics.definition import Definition, Outcome
from cvgen.statistics.lag_rules import schwert_lags
from cvgen.statistics.one_break import broken_trend
from cvgen.statistics.regression import LagRegression
from cvgen.statistics.tabulation import Tabulation, families

_MODELS = {"intercept": "A", "trend": "B", "both": "C"}
_TERMS = {"intercept": 4, "trend": 3, "both": 5}
# Rows that the old and the new regime need; in A and C the impulse takes the new regime's first.
_LEAST_ROWS = {"intercept": (1, 2), "trend": (2, 1), "both": (2, 3)}
# Up to this length, the tables hold every date; past it, about so many.
_EVERY_DATE, _DATES = 40, 28


def known_date(spec: Specification) -> int:
    assert isinstance(spec.break_at, int)
    return spec.break_at


def feasible_dates(nobs: int, break_in: str | None, lags: int) -> range:
    old, new = _LEAST_ROWS[str(break_in)]
    # Model B estimates its trend from every observation, whatever the lags.
    lost = 0 if break_in == "trend" else lags + 1
    return range(lost + old, nobs - new + 1)


def perron(y: Floats, spec: Specification) -> Outcome:
    nobs, date = len(y), known_date(spec)
    columns = broken_trend(nobs, date, spec.break_in)
    if spec.break_in == "trend":
        basis = np.linalg.qr(columns).Q
        for _ in range(2):  # the second pass removes the rounding that a steep trend leaves
            y = y - basis @ (basis.T @ y)
        columns = np.empty((nobs, 0))
    else:
        columns = np.column_stack([columns, np.arange(nobs) == date])
    fit = LagRegression.fit(y, columns, spec.top_lag)
    if isinstance(spec.lags, str):
        fit = LagRegression.fit(y, columns, fit.choose_lags(spec.lags))
    details = {"model": _MODELS[str(spec.break_in)]}
    return Outcome(fit.t_ratio, fit.rows, fit.lags, break_dates=(date,), details=details)


def _check(spec: Specification) -> None:
    if spec.asymptotic:
        return
    date, dates = known_date(spec), feasible_dates(spec.length, spec.break_in, 0)
    if not dates:
        return  # too few observations for any date, which `freedom` reports
    if date not in dates:
        allowed = f"{dates[0]} to {dates[-1]} for break_in = {spec.break_in} with {spec.nobs} observations"
        raise InputError("break_at", date, allowed)
    if date not in feasible_dates(spec.length, spec.break_in, spec.top_lag):
        name = "lags" if spec.max_lags is None else "max_lags"
        most = min(date - dates[0], (_freedom(spec, 0) - 1) // 2)
        problem = f"{name} = {spec.top_lag} leaves too few of the {date} observations before the break"
        if most >= 0:
            raise InputError(name, spec.top_lag, f"at most {most}", problem=problem)


def _freedom(spec: Specification, lags: int) -> int:
    # None at a date that the lags swallow, so that a default search stops short of the break.
    if known_date(spec) not in feasible_dates(spec.length, spec.break_in, lags):
        return 0
    return spec.length - 1 - lags - (_TERMS[str(spec.break_in)] + 1 + lags)


def _tabulated_dates(nobs: int) -> list[int]:
    """Closer together towards the ends, where the distribution changes fastest."""
    if nobs <= _EVERY_DATE:
        return list(range(2, nobs))
    # Staggered from one length to the next, so that leaving a length out tests a surface between dates too.
    angles = (np.arange(_DATES) + math.sqrt(nobs) * math.pi % 1) / _DATES * np.pi / 2
    return sorted({*map(round, 2 + (nobs - 3) * np.sin(angles) ** 2), 2, 3, nobs - 3, nobs - 2, nobs - 1})


def _is_tabulated(spec: Specification) -> bool:
    """All that a default call can ask for at the shortest lengths; a lattice of that for the surfaces."""

    def searched(lags: int) -> bool:
        return lags == 0 or (lags <= schwert_lags(spec.nobs) and 3 * _freedom(spec, lags) >= spec.nobs)

    lags, fixed = spec.top_lag, isinstance(spec.lags, int)
    if spec.break_in == "trend" and spec.nobs > _EVERY_DATE and spec.lags != 0:
        return False  # with lags, no surface follows this model closely enough
    always = not searched(lags + 1) or (fixed and (lags == 0 or spec.nobs <= _EVERY_DATE))
    on_lattice = spec.nobs > _EVERY_DATE - 6 and (lags + known_date(spec)) % 4 == 0
    return searched(lags) and (always or on_lattice)


DEFINITIONS = (
    Definition(
        id="perron",
        title="Perron",
        tail="low",
        null_hypothesis="the series has a unit root, with a break at the given date",
        alternative="it is stationary around a trend that breaks at that date",
        trends=("ct",),
        options={"break_in": "intercept", "break_at": None},
        compute=perron,
        freedom=_freedom,
        check=_check,
        kernel="perron",
        tables=Tabulation(
            families=(
                *families(trend=("ct",), break_in=BREAK_KINDS),
                # An early break shortens the default search, so the surfaces must know every length of it.
                *families(trend=("ct",), break_in=("intercept", "both"), max_lags=(1, 3, 6, 10, 15, 20)),
            ),
            replications=lambda spec: 2**19 if spec.nobs <= _EVERY_DATE or spec.lags == 0 else 2**18,
            sizes=(*range(20, _EVERY_DATE + 1), 45, 52, 61, 75, 95, 130, 170, 200, 300, 550, 1500),
            lags=lambda nobs: range(schwert_lags(nobs) + 1),
            rules=("aic",),
            break_dates=_tabulated_dates,
            include=_is_tabulated,
        ),
        work=lambda spec: spec.nobs * (1.6 + 0.1 * spec.top_lag) + (spec.top_lag + 7) ** 3 / 16,
        tolerance=0.002,
    ),
)
