"""The checks of the tables' assumptions: silent on Gaussian nulls, and naming the cause elsewhere."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.signal import lfilter

from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.nulls.checks.doubts import doubts, opposite_tail
from tests.samples import outcome, required_options

SHOCKS = np.random.default_rng(11).standard_normal((100, 120))
WALKS, DATES = SHOCKS.cumsum(axis=1), np.arange(120)


def notes(test, y, **options):
    options = {"trend": "ct", **required_options(test, len(y)), **options}
    spec = specify(test, {"nobs": len(y), **options}, on_series=True)
    return "".join(doubts(y, spec, outcome(test, y, **options)))


def share(test, series, words="", **options):
    found = [notes(test, y, **options) for y in series]
    return np.mean([bool(note) and words in note for note in found])


@pytest.mark.parametrize("test", ["adf", "pp", "kpss", "fourier-adf", "fourier-kpss-f", "zivot-andrews"])
def test_gaussian_nulls_are_seldom_doubted(test):
    assert share(test, WALKS if TESTS[test].null.kinds[0] == "random-walk" else SHOCKS) <= 0.1


@pytest.mark.parametrize(
    ("test", "series", "words", "options"),
    [
        ("adf", lfilter([1, -0.5], [1], WALKS), "serial correlation that the lags leave", {}),
        ("adf", lfilter([1], [1, 0.5], WALKS), "a test without lags ignores", {"lags": 0}),
        ("pp", lfilter([1], [1, 0.5], WALKS), "the bandwidth leaves", {}),
        ("kpss", lfilter([1], [1, -0.8], SHOCKS), "the bandwidth leaves", {}),
        ("adf", (SHOCKS * np.where(DATES < 24, 3, 1)).cumsum(axis=1), "changing variance", {}),
        ("zivot-andrews", WALKS + 10 * (DATES >= 60), "an outlier or a jump", {}),
        ("pp", WALKS + 3 * np.sin(np.pi * DATES / 6), "seasons of period 12", {}),
    ],
)
def test_the_cause_is_named(test, series, words, options):
    assert share(test, series, words, **options) >= 0.8
    assert share(test, series[:5], 'errors="fitted" (--errors fitted)', **options) > 0


@pytest.mark.parametrize(
    ("test", "series", "options"),
    [
        ("adf", lfilter([1], [1, -0.5], WALKS), {"lags": 2}),
        ("adf", SHOCKS, {}),
        ("perron", WALKS + 10 * (DATES >= 60), {}),
        ("fourier-adf", WALKS + 10 * np.sin(2 * np.pi * 3 * (DATES + 1) / 120), {}),
    ],
    ids=["correlation that lags absorb", "a stationary series", "the test's break", "the test's wave"],
)
def test_what_the_test_allows_for_is_not_doubted(test, series, options):
    assert share(test, series, **options) <= 0.12


def test_a_trifle_in_a_long_series_is_not_doubted():
    shocks = np.random.default_rng(0).standard_normal(50_000) * np.linspace(1, 1.1, 50_000)
    shocks[100] = 8
    assert notes("adf", lfilter([1], [1, -0.04], shocks).cumsum(), lags=0) == ""


def test_changing_variance_is_not_also_called_an_outlier():
    series = (SHOCKS * np.where(DATES < 20, 7, 1)).cumsum(axis=1)
    assert share("zivot-andrews", series[:40], "outlier") <= 0.1


def test_the_opposite_tail():
    def note(test, pvalue):
        return "".join(opposite_tail(specify(test, {"nobs": 100}, on_series=True), pvalue))

    assert "explosive" in note("adf", 0.9999)
    assert "differenced once too often" in note("kpss", 0.9999)
    assert note("adf", 0.99) == note("fourier-adf-f", 0.9999) == ""


def test_the_checks_need_no_numba():
    script = (
        "import sys, numpy, cvgen; y = numpy.random.default_rng(0).standard_normal(100).cumsum(); "
        "y[50:] += 20; assert cvgen.adf(y).errors_doubtful; assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
