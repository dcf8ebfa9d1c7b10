import numpy as np
import pytest
import statsmodels.api as sm

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.options import BREAK_KINDS
from cvgen.core.registry import TESTS
from cvgen.families.breaks.perron.statistic import feasible_dates
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from tests.families.twins import assert_twins, null_series

WALK = null_series("random-walk", 1, 60, 1)[0]


def spec_for(nobs, **options):
    return specify("perron", {"nobs": nobs, **options})


def run(y, **options):
    return TESTS["perron"].statistic.compute(standardise(y, centre=True), spec_for(len(y), **options))


def plain_model(y, break_in, date, lags, first_row):
    t = np.arange(1, len(y) + 1)
    terms = [t**0, t, t > date, t == date + 1, np.maximum(t - date, 0)][: 4 if break_in == "intercept" else 5]
    if break_in == "trend":
        y, terms = sm.OLS(y, np.column_stack([terms[0], terms[1], terms[4]])).fit().resid, []
    rows, dy = np.arange(first_row - 1, len(y)), np.diff(y, prepend=np.nan)
    regressors = [y[rows - 1], *(term[rows] for term in terms), *(dy[rows - j] for j in range(1, lags + 1))]
    return sm.OLS(dy[rows], np.column_stack(regressors))


@pytest.mark.parametrize("break_in", BREAK_KINDS)
@pytest.mark.parametrize("lags", [0, 4])
def test_equals_plain_least_squares(break_in, lags):
    dates = feasible_dates(60, break_in, lags)
    for date in (dates[0], 23, dates[-1]):
        outcome = run(WALK, break_in=break_in, break_at=date, lags=lags)
        expected = plain_model(WALK, break_in, date, lags, lags + 2).fit().tvalues[0]
        assert outcome.statistic == pytest.approx(expected, abs=1e-8)
        assert outcome.break_dates == (date,)


@pytest.mark.parametrize("break_in", ["intercept", "both"])
@pytest.mark.parametrize("lags", [0, 4])
def test_feasible_dates_are_those_with_full_rank(break_in, lags):
    designs = {date: plain_model(WALK, break_in, date, lags, lags + 2).exog for date in range(1, 61)}
    full_rank = [date for date, x in designs.items() if np.linalg.matrix_rank(x) == x.shape[1]]
    assert full_rank == list(feasible_dates(60, break_in, lags))


@pytest.mark.parametrize("break_in", BREAK_KINDS)
@pytest.mark.parametrize("rule", ["aic", "bic"])
def test_lags_are_chosen_with_the_break_on_common_rows(break_in, rule):
    for noise in null_series("white-noise", 4, 82, 2):
        y = np.cumsum(noise[2:] + 0.7 * noise[:-2]) + 9 * (np.arange(80) >= 30)
        best = np.argmin([getattr(plain_model(y, break_in, 30, lags, 8).fit(), rule) for lags in range(7)])
        outcome = run(y, break_in=break_in, break_at=30, lags=rule, max_lags=6)
        assert outcome.lags == best
        assert outcome.statistic == pytest.approx(
            plain_model(y, break_in, 30, best, best + 2).fit().tvalues[0]
        )


@pytest.mark.parametrize(
    ("break_in", "lags"), [("intercept", 0), ("both", 0), ("trend", 0), ("trend", "aic")]
)
def test_ignores_units_level_drift_and_the_size_of_the_break(break_in, lags):
    since = np.arange(1, 61) - 23
    broken = (since > 0) * (40 * (break_in != "trend") + 3 * since * (break_in != "intercept"))
    expected = run(WALK, break_in=break_in, break_at=23, lags=lags).statistic
    for other in (1e-9 * WALK, 1e15 * WALK, WALK + 1e6, WALK + 7 * since, WALK + broken):
        assert run(other, break_in=break_in, break_at=23, lags=lags).statistic == pytest.approx(expected)


def test_default_search_stops_short_of_an_early_break():
    assert spec_for(100, break_at=6, lags="aic").max_lags == 4
    assert spec_for(100, break_at=6, lags="aic", break_in="both").max_lags == 3
    assert spec_for(100, break_at=6, lags="aic", break_in="trend").max_lags == 12


@pytest.mark.parametrize(
    ("nobs", "options", "message"),
    [
        (50, {}, "break_at is required"),
        (50, {"break_at": "auto"}, "expected a whole number"),
        (50, {"break_at": 49}, "2 to 48"),
        (50, {"break_at": 500, "break_in": "trend"}, "2 to 49"),
        (50, {"break_fraction": 0.01, "break_in": "both"}, "3 to 47"),
        (50, {"break_at": 5, "lags": 4}, "lags = 4 leaves too few .* at most 3"),
        (50, {"break_at": 5, "lags": "bic", "max_lags": 9}, "max_lags = 9 .* at most 3"),
        (20, {"break_at": 15, "lags": 14}, "at most 6"),
        (3, {"break_at": 2}, "at least 7"),
        (6, {"break_at": 2, "lags": 1}, "at least 7"),
    ],
)
def test_refuses_infeasible_options(nobs, options, message):
    with pytest.raises(InputError, match=message):
        spec_for(nobs, **options)


@pytest.mark.parametrize("break_in", BREAK_KINDS)
def test_refuses_a_perfect_fit(break_in):
    since = np.arange(1.0, 41) - 20
    y = since + (since > 0) * (5 if break_in == "intercept" else since)
    with pytest.raises(SeriesError, match="fitted perfectly"):
        run(y, break_in=break_in, break_at=20)


@pytest.mark.parametrize("nobs", [14, 31, 400])
def test_kernel_equals_numpy(nobs):
    specs = [
        spec_for(nobs, break_in=break_in, break_at=date, lags=lags)
        for break_in in BREAK_KINDS
        for lags in (0, 2, "aic", "bic", "t-stat")
        for dates in [feasible_dates(nobs, break_in, lags if isinstance(lags, int) else 0)]
        for date in (dates[0], nobs // 2, dates[-1])
    ]
    assert_twins(specs, null_series("random-walk", 18, nobs, nobs))
