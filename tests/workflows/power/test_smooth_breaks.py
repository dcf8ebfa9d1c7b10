import numpy as np
import pytest
from scipy import signal

import cvgen
from examples import smooth_breaks


# From Table 1 of the study that examples/smooth_breaks.py cites: wave, T, size, power.
@pytest.mark.parametrize(
    ("wave", "nobs", "size", "power"),
    [
        ((1, 3, 0), 100, 0.0265, 0.0510),
        ((1, 3, 0), 200, 0.0345, 0.2529),
        ((2, 3, 0), 500, 0.0311, 0.9070),
        ((1, 0, 5), 1000, 0.0432, 0.9521),
    ],
)
def test_table_1_is_reproduced(wave, nobs, size, power):
    assert smooth_breaks.rates("adf", wave=wave, nobs=nobs, ar=[1, 0.9]) == pytest.approx(
        [size, power], abs=0.03
    )
    cell = smooth_breaks.WAVES.index(wave), smooth_breaks.TABLE_1_LENGTHS.index(nobs)
    assert smooth_breaks.TABLE_1[cell].tolist() == [size, power]


def test_the_cell_that_differs_from_table_1_agrees_with_a_plain_simulation():
    nobs, count = 1000, 5000
    angle = 2 * np.pi * np.arange(1, nobs + 1) / nobs
    noise = np.random.default_rng(1).standard_normal((count, nobs))
    y = 3 * np.sin(angle) + 5 * np.cos(angle) + signal.lfilter([1], [1, -0.9], noise)
    level, change = signal.detrend(y[:, :-1]), signal.detrend(np.diff(y))
    correlation = np.vecdot(level, change) / np.sqrt(np.vecdot(level, level) * np.vecdot(change, change))
    t_ratios = correlation * np.sqrt((nobs - 4) / (1 - correlation**2))
    plain = np.mean(t_ratios < cvgen.critical_values("adf", nobs=nobs, trend="ct")[0.05])

    ours = cvgen.power("adf", nobs=nobs, trend="ct", ar=0.9, wave=(1, 3, 5))
    margin = 4 * np.hypot(ours.se, np.sqrt(plain * (1 - plain) / count))
    assert abs(ours.rate - plain) < margin < 0.7122 - plain


def test_at_the_true_frequency_the_waves_size_does_not_matter():
    waves = [(1, 3, 5), (1, 0, 5), (1, 3, 0), (1, 0, 0)]
    rates = cvgen.power("fourier-adf", nobs=100, trend="ct", frequency=1, ar=0.9, wave=waves).rate
    assert len(set(rates)) == 1
