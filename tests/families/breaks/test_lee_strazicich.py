from itertools import combinations, product

import numpy as np
import pytest
from statsmodels.regression.linear_model import OLS

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from cvgen.simulation.batches import statistics_of
from tests.families.twins import assert_twins, null_series

MODELS = list(product(("intercept", "both"), (1, 2)))


def spec_for(nobs, **options):
    return specify("lee-strazicich", {"nobs": nobs, **options})


def run(y, **options):
    return TESTS["lee-strazicich"].statistic.compute(standardise(y, centre=True), spec_for(len(y), **options))


def plain_fit(y, dates, break_in, lags, skipped=None):
    """The article's two regressions, with Z in levels and Δy on the left."""
    t = np.arange(1, len(y) + 1)
    z = [t, *(t > date for date in dates)]
    z += [np.maximum(t - date, 0) for date in dates if break_in == "both"]
    z = np.column_stack(z).astype(float)
    dy, dz = np.diff(y), np.diff(z, axis=0)
    delta = np.linalg.lstsq(dz, dy, rcond=None)[0]
    s = y - (y[0] - z[0] @ delta) - z @ delta
    rows = np.arange(lags if skipped is None else skipped, len(dy))
    lagged = [np.diff(s)[rows - lag] for lag in range(1, lags + 1)]
    return OLS(dy[rows], np.column_stack([s[rows], dz[rows], *lagged])).fit()


def plain_search(y, break_in, breaks, lags, cut):
    dates = range(max(cut + 1, lags + 3), min(len(y) - cut, len(y) - 2) + 1)
    gap = 3 if break_in == "both" else 2
    allowed = (pair for pair in combinations(dates, breaks) if breaks == 1 or pair[1] - pair[0] >= gap)
    return min((plain_fit(y, pair, break_in, lags).tvalues[0], pair) for pair in allowed)


def with_breaks(nobs, dates, size, break_in, seed=3):
    t = np.arange(1, nobs + 1)
    shapes = [(t > date) + (break_in == "both") * np.maximum(t - date, 0) / 4 for date in dates]
    return np.random.default_rng(seed).standard_normal(nobs) + size * sum(shapes)


@pytest.mark.parametrize(("break_in", "breaks"), MODELS)
@pytest.mark.parametrize(("lags", "trim", "cut"), [(0, 0.15, 4), (1, 0.01, 0), (4, 0.15, 4)])
def test_equals_a_regression_at_every_date(break_in, breaks, lags, trim, cut):
    for y in null_series("random-walk", 2, 28, seed=lags):
        outcome = run(y, break_in=break_in, breaks=breaks, lags=lags, trim=trim)
        statistic, dates = plain_search(y, break_in, breaks, lags, cut)
        assert outcome.statistic == pytest.approx(statistic, rel=1e-9)
        assert outcome.break_dates == dates


@pytest.mark.parametrize("rule", ["aic", "bic"])
def test_a_rule_chooses_once_without_breaks(rule):
    chosen = set()
    for noise in null_series("white-noise", 8, 62, seed=2):
        y = np.cumsum(noise[2:] + 0.6 * noise[1:-1] + 0.4 * noise[:-2])
        lags = np.argmin([getattr(plain_fit(y, (), "both", tried, skipped=6), rule) for tried in range(7)])
        outcome = run(y, breaks=1, break_in="both", lags=rule, max_lags=6)
        assert outcome == run(y, breaks=1, break_in="both", lags=int(lags))
        chosen.add(lags)
    assert len(chosen) > 1


@pytest.mark.parametrize(("break_in", "breaks"), MODELS)
@pytest.mark.parametrize("nobs", [20, 47])
def test_kernel_equals_numpy(break_in, breaks, nobs):
    choices = [{"lags": lags} for lags in (0, 1, 2, 4, "aic", "bic", "t-stat")]
    choices += [{"lags": "aic", "max_lags": 2}, {"trim": 0.01}, {"trim": 0.3, "lags": 3}]
    specs = [spec_for(nobs, break_in=break_in, breaks=breaks, **choice) for choice in choices]
    assert_twins(specs, null_series("random-walk", 18, nobs, seed=nobs))


@pytest.mark.parametrize(("break_in", "breaks"), MODELS)
@pytest.mark.parametrize("lags", [0, 3, "bic"])
def test_kernel_equals_numpy_for_one_long_series_specification(break_in, breaks, lags):
    nobs = 1500 if breaks == 1 else 150
    spec = spec_for(nobs, break_in=break_in, breaks=breaks, lags=lags)
    assert_twins([spec], null_series("random-walk", 3, nobs, seed=4))


@pytest.mark.parametrize(("break_in", "breaks"), MODELS)
def test_every_accepted_short_sample_has_a_statistic(break_in, breaks):
    accepted = 0
    for nobs, lags in product(range(4, 17), range(7)):
        try:
            spec = spec_for(nobs, break_in=break_in, breaks=breaks, lags=lags)
        except InputError:
            continue
        accepted += 1
        series = null_series("random-walk", 500, nobs, seed=nobs)
        assert np.isfinite(statistics_of((spec,), series)).all()
        assert_twins([spec], series[:2], tolerance=1e-5)
    assert accepted >= 10


@pytest.mark.parametrize(("break_in", "breaks"), MODELS)
def test_units_level_and_drift_change_nothing(break_in, breaks):
    y = null_series("random-walk", 1, 60, seed=5)[0]
    options = {"break_in": break_in, "breaks": breaks, "lags": "aic"}
    plain, moved = run(y, **options), run(-1e-9 * (y + 1e5 + 300 * np.arange(60)), **options)
    assert moved.statistic == pytest.approx(plain.statistic, rel=1e-8)
    assert (moved.break_dates, moved.lags) == (plain.break_dates, plain.lags)


@pytest.mark.parametrize("dates", [(31,), (24, 55)])
@pytest.mark.parametrize("lags", [0, 2])
def test_finds_planted_level_breaks(dates, lags):
    outcome = run(with_breaks(80, dates, 12, "intercept"), breaks=len(dates), lags=lags)
    assert outcome.break_dates == dates


@pytest.mark.parametrize("break_in", ["intercept", "both"])
@pytest.mark.parametrize("lags", [0, 1])
def test_breaks_that_dwarf_the_noise_cost_no_accuracy(break_in, lags):
    y = with_breaks(30, (10, 21), 1e6, break_in)
    outcome = run(y, break_in=break_in, lags=lags)
    statistic, dates = plain_search(y, break_in, 2, lags, cut=4)
    assert outcome.statistic == pytest.approx(statistic, rel=1e-5)
    assert outcome.break_dates == dates


@pytest.mark.parametrize("lags", [0, 2, "aic"])
@pytest.mark.parametrize("jump", [0, 5])
def test_refuses_a_perfect_fit(lags, jump):
    t = np.arange(40.0)
    with pytest.raises(SeriesError, match="fitted perfectly"):
        run(0.3 * t + jump * (t >= 17), lags=lags)


def test_says_when_lags_narrow_the_search():
    outcome = run(null_series("random-walk", 1, 40, seed=6)[0], lags=6)
    assert outcome.details["dates_searched"] == [9, 34]
    assert "at 26 of the 28 dates" in outcome.notes[0]


def test_default_lags_on_a_series_depend_on_the_breaks():
    assert specify("lee-strazicich", {"nobs": 50}, on_series=True).lags == 0
    assert specify("lee-strazicich", {"nobs": 50, "breaks": 1}, on_series=True).lags == "aic"


@pytest.mark.parametrize(
    ("options", "field", "message"),
    [
        ({"break_in": "trend"}, "break_in", "both"),
        ({"trend": "c"}, "trend", "ct"),
        ({"trim": 0.49}, "trim", "less than 19/40"),
        ({"lags": 30}, "lags", "at most 17"),
        ({"nobs": 9, "break_in": "both"}, "nobs", "at least 10"),
    ],
)
def test_refusals(options, field, message):
    with pytest.raises(InputError, match=message) as refusal:
        specify("lee-strazicich", {"nobs": 40} | options)
    assert refusal.value.field == field


def test_a_replication_does_not_depend_on_its_companions():
    specs = (spec_for(40, breaks=1, lags="t-stat"), spec_for(40, breaks=1, lags=2))
    series = null_series("random-walk", 200, 40, seed=8)
    np.testing.assert_array_equal(statistics_of(specs, series[50:57]), statistics_of(specs, series)[:, 50:57])
