"""Lags chosen anew at each break date, and Perron's (1997) test."""

from itertools import combinations

import numpy as np
import pytest

import cvgen
from cvgen.families.validation import specify
from cvgen.tables.cell_keys import family_of
from cvgen.tables.on_the_spot import estimated_seconds
from tests.families import recipes
from tests.families.twins import assert_twins, null_series
from tests.samples import NELSON_PLOSSER_GNP, arma_walks, outcome

GNP, Y, TOP = np.log(NELSON_PLOSSER_GNP), arma_walks()[2][:44], 3
TIME, ANEW = np.arange(len(Y)), {"lag_search": "each-date"}
MODELS = [
    ("zivot-andrews", {"break_in": "trend"}),
    ("perron-1997", {"break_in": "both"}),
    ("perron-1997", {"trend": "c"}),
    ("lumsdaine-papell", {"break_in": "both"}),
    ("lee-strazicich", {"breaks": 1, "break_in": "both"}),
    ("lee-strazicich", {"breaks": 2}),
]


def test_zivot_and_andrews_result_for_real_gnp():
    found = cvgen.zivot_andrews(GNP, lags="t-stat", max_lags=8, **ANEW)
    assert (round(found.statistic, 2), found.lags, 1908 + found.break_at) == (-5.58, 8, 1929)
    assert round(cvgen.zivot_andrews(GNP).statistic, 2) == -4.62


def test_perron_1997_equals_gretls_script():
    found = outcome("perron-1997", GNP, lags="t-stat", max_lags=10, **ANEW)
    assert (round(found.statistic, 5), found.lags, 1908 + found.break_dates[0]) == (-5.49957, 8, 1928)


def regression_at(test, options, dates):
    """The series that is tested, and the fixed columns."""
    kind = options.get("break_in", "intercept")
    breaks = [at <= TIME for at in dates if kind != "trend"]
    breaks += [(TIME - at + 1).clip(0) for at in dates if kind != "intercept"]
    if test != "lee-strazicich":
        pulse = [dates[0] == TIME] * (test == "perron-1997")
        return Y, [*recipes.trend(len(Y), options.get("trend") != "c"), *breaks, *pulse]
    fixed = [np.diff(1.0 * column, prepend=0) for column in (TIME, *breaks)]
    fitted = np.column_stack(fixed)[1:] @ recipes.ols([column[1:] for column in fixed], np.diff(Y))[0]
    return np.append(0, np.cumsum(np.diff(Y) - fitted)), fixed


def at_own_lags(series, fixed, rule):
    if rule == "t-stat":
        kept = (
            p for p in range(TOP, 0, -1) if abs(recipes.dickey_fuller(series, fixed, p)[1][-1]) >= 1.6448536
        )
        lags = next(kept, 0)
    else:
        ssr = [recipes.dickey_fuller(series, fixed, p, first=TOP + 1)[2] for p in range(TOP + 1)]
        lags = int(np.argmin((len(Y) - 1 - TOP) * np.log(ssr) + 2 * np.arange(TOP + 1)))
    return recipes.dickey_fuller(series, fixed, lags)[1][0], lags


@pytest.mark.parametrize("rule", ["t-stat", "aic"])
@pytest.mark.parametrize(("test", "options"), MODELS, ids=str)
def test_against_brute_force(test, options, rule):
    found = outcome(test, Y, lags=rule, max_lags=TOP, **options, **ANEW)
    first, last = found.details["dates_searched"]
    tried = combinations(range(first, last + 1), len(found.break_dates))
    statistic, lags, dates = min(
        (*at_own_lags(*regression_at(test, options, dates), rule), dates)
        for dates in tried
        if len(dates) == 1 or dates[1] - dates[0] >= 2
    )
    assert (found.statistic, found.lags, found.break_dates) == (pytest.approx(statistic), lags, dates)


@pytest.mark.parametrize(("test", "options"), MODELS, ids=str)
def test_the_kernel_equals_the_statistic_beside_the_usual_search(test, options):
    searches = [{"lags": rule, **ANEW} for rule in ("aic", "bic", "t-stat", "maic")]
    searches += [{"lags": "aic", "max_lags": 1, **ANEW}, {"lags": "aic"}, {"lags": 2, **ANEW}]
    specs = [specify(test, {"nobs": 40, **options, **search}) for search in searches]
    assert_twins(specs, null_series("random-walk", 5, 40, seed=4), 1e-6)


def test_a_huge_break_is_still_dated():
    y = 1e-6 * Y + (TIME >= 25)
    assert outcome("zivot-andrews", y, lags="bic", **ANEW).break_dates == (25,)


def test_only_a_search_has_a_null_of_its_own():
    def family(**options):
        return family_of(specify("zivot-andrews", {"nobs": 100, **options}))

    assert family(lags=2, **ANEW) == family(lags=2) and "lag_search" not in family(lags="aic").name
    anew, once = (
        cvgen.critical_values("zivot-andrews", nobs=100, lags="t-stat", **more)[0.05] for more in (ANEW, {})
    )
    assert anew < once - 0.05


@pytest.mark.parametrize(
    ("test", "seconds"), [("perron-1997", 15), ("lumsdaine-papell", 130), ("lee-strazicich", 130)]
)
def test_a_dear_simulation_gives_up_precision_rather_than_time(test, seconds):
    assert estimated_seconds(specify(test, {"nobs": 250, "lags": "t-stat", **ANEW})) < seconds
