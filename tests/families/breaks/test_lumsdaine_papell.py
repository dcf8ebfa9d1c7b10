from contextlib import suppress
from itertools import combinations, product

import numpy as np
import pytest
from arch.unitroot import ADF
from statsmodels.regression.linear_model import OLS

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.options import BREAK_KINDS
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.regression import standardise
from cvgen.simulation.batches import statistics_of
from tests.families.twins import assert_twins, null_series

each_model = pytest.mark.parametrize("break_in", BREAK_KINDS)


def spec_for(nobs, **options):
    return specify("lumsdaine-papell", {"nobs": nobs, **options})


def run(y, **options):
    return TESTS["lumsdaine-papell"].statistic.compute(
        standardise(y, centre=True), spec_for(len(y), **options)
    )


def break_columns(t, dates, break_in):
    steps = [t > date for date in dates if break_in != "trend"]
    return steps + [np.maximum(t - date, 0) for date in dates if break_in != "intercept"]


def plain_search(y, break_in, lags, cut):
    t, dy = np.arange(lags + 2, len(y) + 1), np.diff(y)
    shared = [y[t - 2], t**0, t, *(dy[t - 2 - lag] for lag in range(1, lags + 1))]
    dates = range(max(cut + 1, lags + 3), min(len(y) - cut, len(y) - 2) + 1)
    return min(
        (OLS(dy[t - 2], np.column_stack(shared + break_columns(t, pair, break_in))).fit().tvalues[0], pair)
        for pair in combinations(dates, 2)
        if pair[1] > pair[0] + 1
    )


@each_model
@pytest.mark.parametrize(("lags", "trim", "cut"), [(0, 0.15, 4), (1, 0.01, 0), (4, 0.15, 4)])
def test_equals_a_regression_at_every_pair(break_in, lags, trim, cut):
    for y in null_series("random-walk", 2, 28, seed=lags):
        outcome = run(y, break_in=break_in, lags=lags, trim=trim)
        statistic, dates = plain_search(y, break_in, lags, cut)
        assert outcome.break_dates == dates
        assert outcome.statistic == pytest.approx(statistic, rel=1e-9)


@pytest.mark.parametrize("gap", [2, 3])
@pytest.mark.parametrize("size", [7, 40, 1000])
def test_chunks_hold_every_pair_once(gap, size):
    blocks = Candidates(range(4, 20), gap).chunks(size)
    pairs = [[a, b] for first, second in blocks for a in first.flat for b in second.flat if b - a >= gap]
    assert sorted(pairs) == [[a, b] for a, b in combinations(range(4, 20), 2) if b - a >= gap]


@pytest.mark.parametrize("rule", ["aic", "bic", "t-stat"])
def test_a_rule_chooses_once_without_breaks(rule):
    for noise in null_series("white-noise", 5, 61, seed=2):
        y = np.cumsum(noise[1:] + 0.8 * noise[:-1])
        lags = ADF(y, max_lags=6, trend="ct", method=rule).lags
        assert run(y, lags=rule, max_lags=6) == run(y, lags=lags)


@each_model
@pytest.mark.parametrize("nobs", [20, 47])
def test_kernel_equals_numpy(break_in, nobs):
    choices = [{"lags": lags} for lags in (0, 1, 4, "aic", "bic", "t-stat")]
    choices += [{"lags": "t-stat", "max_lags": 2}, {"trim": 0.01}, {"trim": 0.3, "lags": 3}]
    specs = [spec_for(nobs, break_in=break_in, **choice) for choice in choices]
    assert_twins(specs, null_series("random-walk", 18, nobs, seed=nobs))


@each_model
@pytest.mark.parametrize(("nobs", "lags"), [(600, 0), (150, 3), (150, "bic")])
def test_kernel_equals_numpy_on_long_series(break_in, nobs, lags):
    assert_twins([spec_for(nobs, break_in=break_in, lags=lags)], null_series("random-walk", 3, nobs, seed=4))


@each_model
def test_kernel_keeps_the_sign_on_an_explosive_series(break_in):
    series = null_series("white-noise", 2, 40, seed=7) + 1.3 ** np.arange(40)
    assert run(series[0], break_in=break_in).statistic > 0
    assert_twins([spec_for(40, break_in=break_in)], series, tolerance=1e-5)


@each_model
def test_the_shortest_samples_give_finite_statistics(break_in):
    specs = []
    for nobs, lags in product(range(4, 16), range(5)):
        with suppress(InputError):
            specs.append(spec_for(nobs, break_in=break_in, lags=lags))
    assert len(specs) >= 10
    for spec in specs:
        series = null_series("random-walk", 500, spec.nobs, seed=1)
        assert np.isfinite(statistics_of((spec,), series)).all()
        assert_twins([spec], series[:2], tolerance=1e-4)


@each_model
def test_units_level_and_drift_change_nothing(break_in):
    y = null_series("random-walk", 1, 60, seed=5)[0]
    plain, moved = (
        run(series, break_in=break_in, lags=2) for series in (y, 1e12 * (1e5 - y + 300 * np.arange(60)))
    )
    assert moved.statistic == pytest.approx(plain.statistic, rel=1e-8)
    assert moved.break_dates == plain.break_dates


@each_model
@pytest.mark.parametrize("size", [30, 1e5])
def test_planted_breaks_of_any_size_match_the_plain_search(break_in, size):
    y = null_series("white-noise", 1, 36, seed=3)[0]
    y += size * np.sum(break_columns(np.arange(1, 37), (11, 24), break_in), axis=0)
    outcome = run(y, break_in=break_in)
    assert outcome.statistic == pytest.approx(plain_search(y, break_in, 0, cut=5)[0], rel=1e-5)
    if break_in != "trend":
        assert outcome.break_dates == (11, 24)


@each_model
def test_refuses_a_perfect_fit(break_in):
    y = np.sum(break_columns(np.arange(1.0, 41), (12, 27), break_in), axis=0)
    with pytest.raises(SeriesError, match="fitted perfectly"):
        run(0.7 * y, break_in=break_in)


@pytest.mark.parametrize(
    ("options", "field", "message"),
    [
        ({"breaks": 1}, "breaks", "zivot-andrews"),
        ({"breaks": 1, "nobs": "inf"}, "breaks", "zivot-andrews"),
        ({"trim": 0.475}, "trim", "less than 19/40"),
        ({"lags": 17}, "lags", "at most 16"),
        ({"nobs": 6}, "nobs", "at least 7"),
    ],
)
def test_refusals(options, field, message):
    with pytest.raises(InputError, match=message) as refusal:
        specify("lumsdaine-papell", {"nobs": 40} | options)
    assert refusal.value.field == field
