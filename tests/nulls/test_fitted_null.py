"""The bootstrap's p-values: their arithmetic, their invariances, and their size and power."""

import itertools
import json

import numpy as np
import pytest
from scipy.signal import lfilter

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.families.draws import default_replications, fitted_seconds
from cvgen.families.validation import specify
from cvgen.nulls.fitted import null
from cvgen.nulls.fitted.many import fitted_pvalues
from cvgen.nulls.fitted.null import fitted_null
from cvgen.results.bootstrap import BootstrapDistribution
from tests.samples import outcome, required_options, walk


def spec_for(test, nobs, **options):
    return specify(test, {"nobs": nobs, **required_options(test, nobs), **options}, on_series=True)


def run(test, y, replications=199, seed=0, workers=None, **options):
    """The p-value, and the null that gave it."""
    found = outcome(test, y, **required_options(test, len(y)), **options)
    fitted = fitted_null(y, spec_for(test, len(y), **options), found, replications, seed, workers=workers)
    return fitted.distribution.pvalue(found.statistic), fitted


@pytest.mark.parametrize("test", ["adf", "kpss"])
def test_pvalues_count_draws_and_critical_values_agree_with_them(test):
    sign = 1 if test == "adf" else -1
    draws = np.random.default_rng(0).integers(1, 60, 199).astype(float)  # with ties
    distribution = BootstrapDistribution(spec_for(test, 50), [draws], 0)
    statistics = np.arange(0, 61, 0.5)
    expected = (1 + (sign * draws <= sign * statistics[:, None]).sum(axis=1)) / 200
    assert distribution.pvalue(statistics).tolist() == expected.tolist()
    assert expected.min() == 1 / 200
    for alpha in (0.005, 0.01, 0.033, 0.05, 0.1, 0.5):
        beyond = sign * statistics < sign * distribution.critical_value(alpha)
        assert beyond.tolist() == (expected <= alpha).tolist()
    assert distribution.ppf(0.05 if sign > 0 else 0.95) == distribution.critical_value(0.05)
    assert not distribution.extrapolated(1e6)
    json.dumps(distribution.to_dict(), allow_nan=False)
    with pytest.raises(InputError, match="replications of 999 or more"):
        distribution.critical_value(0.001)


def test_standard_errors_are_those_of_theory():
    draws = np.random.default_rng(0).standard_normal(99_999)
    distribution = BootstrapDistribution(spec_for("adf", 50), [draws], 0)
    binomial = np.sqrt(0.05 * 0.95 / 99_999)
    assert distribution.pvalue_se(distribution.critical_value(0.05)) == pytest.approx(binomial, rel=1e-3)
    # The normal density at its 5% point is 0.1031. The estimate spans 138 draws, so its error is 9%.
    assert distribution.critical_value_se(0.05) == pytest.approx(binomial / 0.1031, rel=0.27)


def test_with_two_nulls_the_pvalue_is_the_larger():
    spec, rng = spec_for("chow-yamamoto", 60), np.random.default_rng(0)
    draws, statistics = [rng.gamma(2, 2, 99), rng.gamma(16, 0.25, 99)], np.linspace(0, 12, 50)
    each = [BootstrapDistribution(spec, [part], 0).pvalue(statistics) for part in draws]
    assert (each[0] > each[1]).any()
    assert (each[0] < each[1]).any()
    assert BootstrapDistribution(spec, draws, 0).pvalue(statistics).tolist() == np.max(each, axis=0).tolist()


def test_a_short_series_gets_the_exact_sign_test():
    y = walk(11, seed=4)
    changes = np.diff(y) - np.diff(y).mean()

    def t_ratio(levels):
        regressors = np.column_stack([np.ones(10), np.arange(10), levels[:-1]])
        coefficients, (ssr,), *_ = np.linalg.lstsq(regressors, np.diff(levels), rcond=None)
        return coefficients[2] / np.sqrt(ssr / 7 * np.linalg.inv(regressors.T @ regressors)[2, 2])

    every = [t_ratio(np.r_[0, np.cumsum(changes * signs)]) for signs in itertools.product((-1, 1), repeat=10)]
    exact = np.mean(np.array(every) <= t_ratio(y) + 1e-9)
    pvalue, fitted = run("adf", y, 99_999, trend="ct", lags=0)
    assert pvalue == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 1e5))
    assert "fewer than 16 observations" in fitted.notes[0]


@pytest.mark.parametrize("test", ONE_SERIES_TESTS)
def test_every_test_is_free_of_units_and_threads_and_agrees_with_the_batch(test):
    y = lfilter([1], [1, -0.4], walk(70, seed=2))
    pvalue, fitted = run(test, y, workers=1)
    critical = fitted.distribution.critical_value(0.05)
    for other in (run(test, y, workers=3)[1], run(test, 3e9 - 1e7 * y)[1], run(test, 1e-200 * y)[1]):
        assert other.error_model == fitted.error_model
        assert other.distribution.critical_value(0.05) == pytest.approx(critical, rel=1e-5)
    assert run(test, y, seed=1)[1].distribution.critical_value(0.05) != critical
    assert fitted_pvalues([spec_for(test, 70)], y[None], 199, 0)[0, 0] == pvalue


def test_threads_and_progress_leave_the_draws_alone():
    y, shares = walk(300), []
    spec, found = spec_for("adf", 300), outcome("adf", y)
    alone = fitted_null(y, spec, found, 30_000, workers=1).distribution
    followed = fitted_null(y, spec, found, 30_000, workers=3, progress=shares.append).distribution
    assert followed.to_dict() == alone.to_dict()
    assert len(shares) > 1
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_costly_test_draws_fewer_and_says_so(monkeypatch):
    assert default_replications(spec_for("adf", 200)) == 9999
    for test in ONE_SERIES_TESTS:
        spec = spec_for(test, 20_000)
        assert default_replications(spec) == 99 or fitted_seconds(spec, default_replications(spec)) <= 15
    assert default_replications(spec_for("lumsdaine-papell", 5000)) < 9999
    monkeypatch.setattr(null, "default_replications", lambda spec: 499)
    pvalue, fitted = run("adf", walk(60), None)
    assert "499 draws rather than 9,999" in fitted.notes[0]
    error = fitted.distribution.pvalue_se(outcome("adf", walk(60)).statistic)
    assert error == pytest.approx(np.sqrt(pvalue * (1 - pvalue) / 499))


def test_a_statistic_beyond_every_draw_gets_the_least_pvalue_and_a_note():
    pvalue, fitted = run("adf", np.diff(walk(201)))
    assert pvalue == 1 / 200
    assert "beyond all 199 draws" in fitted.notes[-1]


def test_a_series_that_hardly_moves_is_not_rejected():
    pvalue, fitted = run("adf", np.eye(100)[50], lags=0)  # the tables see -9.95
    assert pvalue == 1
    assert "only a few dates" in fitted.notes[0]


@pytest.mark.parametrize(("test", "undefined"), [("adf", 20), ("kpss", 20), ("adf", 150)])
def test_draws_without_a_statistic_count_against_rejecting(monkeypatch, test, undefined):
    draws = np.r_[np.full(undefined, np.nan), np.full(199 - undefined, 1e-6)]
    monkeypatch.setattr(null, "_statistics", lambda *arguments: draws[None, None])
    if undefined > 100:
        with pytest.raises(SeriesError, match="150 of 199 draws"):
            run(test, walk(60))
        return
    pvalue, fitted = run(test, np.diff(walk(61)))
    assert pvalue == 21 / 200
    assert "20 of 199 draws had no statistic" in fitted.notes[-1]


def test_a_jump_that_would_drown_the_shocks_is_refused():
    with pytest.raises(SeriesError, match=r"1e\+08 times its usual shock"):
        run("adf", walk(100) + 1e8 * (np.arange(100) > 40))


def rejected(test, series):
    spec = spec_for(test, series.shape[1], trend="ct")
    return np.mean(fitted_pvalues([spec], series, 79, 0) <= 0.05)


SHOCKS = np.random.default_rng(7).standard_normal((1000, 100))
DATES = np.arange(100)


@pytest.mark.parametrize(
    ("test", "series"),
    [  # The tables reject 70%, 21%, 48% and 71% of these.
        ("pp", lfilter([1, -0.5], [1, -1], SHOCKS)),
        ("adf", (SHOCKS * np.where(DATES < 20, 3, 1)).cumsum(axis=1)),
        ("zivot-andrews", SHOCKS.cumsum(axis=1) + 10 * (DATES >= 50)),
        ("fourier-kpss-f", lfilter([1], [1, -0.5], SHOCKS)),
    ],
    ids=["moving average", "variance", "jump", "autoregression"],
)
def test_size_holds_where_the_tables_fail(test, series):
    assert abs(rejected(test, series) - 0.05) < 4 * np.sqrt(0.05 * 0.95 / len(series))


@pytest.mark.parametrize(("test", "root", "least"), [("adf", 0.5, 0.72), ("adf", 0, 0.85), ("kpss", 1, 0.4)])
def test_power_survives(test, root, least):
    assert rejected(test, lfilter([1], [1, -root], SHOCKS)) > least


def fourier_term(frequency, amplitude):
    return amplitude * np.sin(2 * np.pi * frequency * (DATES + 1) / 100)


@pytest.mark.parametrize(("frequency", "amplitude"), [(1, 3), (2, 2)])
def test_a_moderate_fourier_term_is_not_taken_for_a_unit_root(frequency, amplitude):
    series = lfilter([1], [1, -0.5], SHOCKS) + fourier_term(frequency, amplitude)
    assert rejected("fourier-gls", series) > 0.72 - 3 * np.sqrt(0.72 * 0.28 / len(series))


@pytest.mark.parametrize("ma", [0, -0.5])
def test_size_holds_under_a_fourier_term(ma):
    series = lfilter([1, ma], [1, -1], SHOCKS) + fourier_term(1, 5)
    assert rejected("fourier-gls", series) < 0.075 + 3 * np.sqrt(0.075 * 0.925 / len(series))
