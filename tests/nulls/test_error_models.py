"""What is fitted to series whose true model is known."""

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.nulls.error_models.filters import long_run_gain, whiten
from cvgen.nulls.fitted.model import fit_null
from cvgen.nulls.fitted.wording import describe, limits_met


def errors(nobs, ar=(), ma=0.0, seed=0, count=1):
    shocks = np.random.default_rng(seed).standard_normal((count, nobs))
    return lfilter([1, ma], [1, *np.negative(ar)], shocks)


def fitted(rows, test="adf", **options):
    spec = specify(test, {"nobs": rows.shape[1], **options}, on_series=True)
    return fit_null(rows, spec, TESTS[test].null.kinds[0]), spec


def in_data_units(part, recipes, shocks):
    return part[0] * np.std(shocks) / np.std(recipes.shocks)


def test_whitening_undoes_the_filter():
    shocks = np.random.default_rng(0).standard_normal((2, 300))
    ar, ma = np.array([[0.5, 0, -0.2], [0, 0, 0]]), np.array([0.3, -0.95])
    rows = np.array([lfilter([1, m], [1, *-a], e) for a, m, e in zip(ar, ma, shocks, strict=True)])
    np.testing.assert_allclose(whiten(rows, ar, ma), shocks, atol=1e-12)


@pytest.mark.parametrize("test", ["adf", "kpss"])
@pytest.mark.parametrize(
    ("ar", "ma"), [((0.5,), 0), ((), -0.5), ((0.6, -0.3), 0), ((0.5,), 0.5), ((0.3, 0, 0.3), 0)]
)
def test_estimates_agree_with_statsmodels_maximum_likelihood(test, ar, ma):
    u = errors(1500, ar, ma)
    recipes = fitted(u.cumsum(axis=1) if test == "adf" else u, test)[0].recipes
    peer = ARIMA(u[0], order=(len(ar), 0, int(ma != 0))).fit(method="innovations_mle")
    # Half a step of the coarser grid is 0.05.
    np.testing.assert_allclose(recipes.ar[0, : len(ar)], peer.arparams if ar else [], atol=0.05)
    assert not recipes.ar[0, len(ar) :].any()
    assert recipes.ma[0] == pytest.approx(peer.maparams[0] if ma else 0, abs=0.05)


def test_a_null_cannot_imitate_its_alternative():
    noise = errors(100, count=200)
    unit_roots = fitted(noise)[0].recipes
    assert long_run_gain(unit_roots.ar, unit_roots.ma).min() >= 0.2
    # Most are seen to be stationary, and lend the null their errors without the moving average.
    assert np.mean(long_run_gain(unit_roots.ar, unit_roots.ma) > 0.7) > 0.8
    fit, spec = fitted(noise.cumsum(axis=1), "kpss")
    assert long_run_gain(fit.recipes.ar, fit.recipes.ma).max() <= 0.7 * 100**0.4
    assert limits_met(fit, spec)[0].code == "persistence-at-limit"


@pytest.mark.parametrize("size", [12, 1e2, 1e5])
def test_a_jump_bypasses_the_dynamics_whatever_its_size(size):
    y = errors(200, ma=-0.5).cumsum(axis=1)
    plain = fitted(y)[0].recipes
    fit, spec = fitted(y + size * (np.arange(200) >= 80))
    assert np.flatnonzero(fit.recipes.pulses).tolist() == [80]
    assert in_data_units(fit.recipes.pulses, fit.recipes, errors(200))[80] == pytest.approx(size, rel=0.25)
    assert fit.recipes.ma[0] == pytest.approx(plain.ma[0], abs=0.06)
    assert describe(fit, spec).endswith("1 level jump")


def test_a_spike_is_told_from_two_jumps_and_from_a_large_shock():
    shocks = errors(200)
    shocks[0, 50] += 10
    y = lfilter([1], [1, -0.7], shocks).cumsum(axis=1)
    y[0, 120] += 10
    recipes = fitted(y)[0].recipes
    assert np.flatnonzero(recipes.spikes).tolist() == [120]
    assert not recipes.pulses.any()
    assert np.abs(recipes.shocks).argmax() == 50


def test_a_turbulent_stretch_is_not_a_run_of_outliers():
    shocks = errors(200, count=50) * np.where(np.arange(200) < 30, 6, 1)
    recipes = fitted(shocks.cumsum(axis=1))[0].recipes
    assert np.count_nonzero(recipes.pulses + recipes.spikes) < 10
    assert recipes.shocks[:, 1:30].std() / recipes.shocks[:, 30:].std() == pytest.approx(6, rel=0.15)


@pytest.mark.parametrize("test", ["adf", "kpss"])
def test_strong_seasons_are_kept_out_of_the_shocks(test):
    u, pattern = errors(143), np.resize([0, 5, -20, 0, 0, 0, 30, 0, 0, 0, 0, 200.0], 143)
    fit, spec = fitted((u.cumsum(axis=1) if test == "adf" else u) + pattern, test)
    assert "seasonal means of period 12" in describe(fit, spec)
    assert np.corrcoef(fit.recipes.path[0], pattern)[0, 1] > 0.999
    # Twelve means take up a twelfth of the errors' variance.
    assert np.corrcoef(fit.recipes.shocks[0, 1:], u[0, 1:])[0, 1] > 0.9


def test_a_seasonal_lag_is_found():
    ar = fitted(errors(400, (0,) * 11 + (0.4,)).cumsum(axis=1))[0].recipes.ar[0]
    assert np.abs(ar).argmax() == 11
    assert ar[11] == pytest.approx(0.4, abs=3 / np.sqrt(400))


def test_a_wave_is_drawn_without_a_drift_and_never_by_its_f_test():
    u, wave = errors(100), 1000 * np.sin(2 * np.pi * 2 * np.arange(1, 101) / 100)
    fit, _ = fitted(u.cumsum(axis=1) + wave, "fourier-adf")
    assert fit.frequencies == [2]
    assert np.corrcoef(fit.recipes.path[0], wave)[0, 1] > 0.99999
    assert not fitted(u.cumsum(axis=1) + wave, "fourier-adf-f")[0].recipes.path.any()


def test_perrons_change_of_drift_is_not_taken_for_persistence():
    y = errors(120).cumsum(axis=1) + 5.0 * np.maximum(np.arange(1, 121) - 40, 0)
    recipes = fitted(y, "perron", break_at=40, break_in="both")[0].recipes
    assert long_run_gain(recipes.ar, recipes.ma)[0] < 1.4
    assert np.flatnonzero(np.abs(np.diff(recipes.path[0], 2)) > 1e-9).tolist() == [38]


def test_a_dummy_keeps_its_effect_in_the_draws():
    u = errors(120)
    drifting = (u + 3.0 * (np.arange(1, 121) > 40)).cumsum(axis=1)
    fit, spec = fitted(drifting, step_at=40)
    steps = np.diff(in_data_units(fit.recipes.path, fit.recipes, u))
    # The standard error of a difference between means of 40 and 80 shocks is 0.19.
    assert steps[-1] - steps[0] == pytest.approx(3, abs=0.6)
    assert describe(fit, spec).endswith("the dummies' estimated effects")


def test_without_a_constant_draws_start_where_the_series_does():
    u = errors(80)
    recipes = fitted(500 + u.cumsum(axis=1), trend="n")[0].recipes
    np.testing.assert_allclose(in_data_units(recipes.path, recipes, u), 500, rtol=0.1)


def test_each_series_is_fitted_as_if_alone():
    rows = errors(90, (0.4,), count=6).cumsum(axis=1)
    rows[1] += np.resize([4, 0, -4, 0], 90)
    rows[2, 30:] += 20
    together = fitted(rows)[0].recipes
    for number in range(len(rows)):
        alone = fitted(rows[number : number + 1])[0].recipes
        for part in ("ar", "ma", "shocks", "pulses", "spikes", "path", "scores", "damping"):
            np.testing.assert_allclose(getattr(alone, part)[0], getattr(together, part)[number], atol=1e-9)
