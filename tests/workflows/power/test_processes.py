from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, stats

from cvgen.core.registry import ONE_SERIES_TESTS, OPTIONS
from cvgen.families.validation import specify
from cvgen.simulation.batches import statistics_of
from cvgen.workflows.power.process import PROCESS_OPTIONS, Process
from cvgen.workflows.power.process_series import LARGEST_SIZE, refuse_imprecise
from tests.families.twins import numpy_statistics
from tests.workflows.power.drawn import drawn

NOISE = Process(nobs=60, ar=0.0)


def test_no_name_belongs_to_both_a_test_and_a_process():
    assert not OPTIONS.keys() & {"wave", *PROCESS_OPTIONS}


def test_series_follow_the_documented_equations():
    process = Process(
        nobs=60, ar=0.9, intercept=2, slope=0.3, wave_frequency=1.5, wave_sine=3, wave_cosine=5,
        level_change=-4, slope_change=0.2, change_at=20, error_ar=0.5, error_ma=-0.3,
    )  # fmt: skip
    errors = signal.lfilter([1, -0.3], [1, -0.5], drawn(NOISE, 40))
    t = np.arange(1, 61)
    wave = 3 * np.sin(2 * np.pi * 1.5 * t / 60) + 5 * np.cos(2 * np.pi * 1.5 * t / 60)
    expected = 2 + 0.3 * t + wave + (t > 20) * (-4 + 0.2 * (t - 20)) + signal.lfilter([1], [1, -0.9], errors)
    np.testing.assert_allclose(drawn(process, 40), expected, atol=1e-12)


@pytest.mark.parametrize("df", [2.5, 5.0, 30.0, 1e300, np.inf])
def test_innovations_are_independent_t_with_unit_variance(df):
    draws = drawn(replace(NOISE, t_df=df), 3000)
    law = stats.norm() if df > 1e9 else stats.t(df, scale=np.sqrt(1 - 2 / df))
    assert stats.kstest(draws.ravel(), law.cdf).pvalue > 0.001
    # Neighbours that shared a radius would be large together.
    assert stats.spearmanr(abs(draws[:, ::2]).ravel(), abs(draws[:, 1::2]).ravel()).pvalue > 0.001


@pytest.mark.parametrize("df", [5.0, np.inf])
def test_a_longer_series_continues_a_shorter_one(df):
    short, long = (drawn(Process(nobs=nobs, ar=0.9, t_df=df), 200) for nobs in (57, 1000))
    np.testing.assert_allclose(long[:, :57], short, atol=1e-12)


def specifications(test):
    definition = ONE_SERIES_TESTS[test]
    options = {"nobs": NOISE.nobs, "lags": 2 if definition.arguments.lag_rules else 0}
    options |= {
        name: {"frequency": 2, "period": 4}.get(name, 30)
        for name, v in definition.arguments.options.items()
        if v is None
    }
    return [specify(test, {**options, "trend": trend}) for trend in definition.arguments.trends]


@pytest.mark.parametrize("test", ONE_SERIES_TESTS)
def test_the_largest_processes_allowed_keep_their_statistics(test):
    """The kernel, given the process less what the test ignores, agrees with QR on the whole process."""
    size = 0.99 * LARGEST_SIZE
    extremes = [
        replace(NOISE, ar=1.2),
        replace(NOISE, ar=1.0, wave_frequency=2, wave_sine=size),
        replace(NOISE, ar=1.0, level_change=size, change_at=30),
        replace(NOISE, ar=1.0, slope_change=size / 30, change_at=30),
        replace(NOISE, ar=0.5, intercept=size, slope=size / 60),
    ]
    for spec in specifications(test):
        for process in extremes:
            refuse_imprecise(process)
        ignored = ONE_SERIES_TESTS[test].statistic.invariant_to or spec.trend
        reduced = np.vstack([drawn(process.without_trend(ignored), 2) for process in extremes])
        whole = np.vstack([drawn(process, 2) for process in extremes])
        # An error of 1e-4 in a statistic moves a rate by far less than its Monte Carlo error.
        np.testing.assert_allclose(
            statistics_of((spec,), reduced)[0], numpy_statistics(spec, whole), rtol=1e-4, atol=1e-4
        )
