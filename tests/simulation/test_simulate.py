"""`cvgen.simulate`, and the histograms that stand in for its samples."""

import numpy as np
import pytest
from scipy import stats

import cvgen
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS
from cvgen.simulation.batches import Batch
from cvgen.simulation.histogram import Binning, count
from cvgen.simulation.sources import GaussianSeries


def test_the_seed_decides_and_the_workers_do_not():
    options = {"nobs": 500, "trend": "ct", "replications": 150_001}
    one = cvgen.simulate("adf", seed=1, workers=1, **options)
    assert one.shape == (150_001,)
    np.testing.assert_array_equal(one, cvgen.simulate("adf", seed=1, workers=2, **options))
    np.testing.assert_array_equal(
        one[:7], cvgen.simulate("adf", seed=1, nobs=500, trend="ct", replications=7)
    )
    assert not np.isin(cvgen.simulate("adf", seed=2, nobs=500, trend="ct", replications=7), one).any()
    assert len(np.unique(one)) == len(one)


def test_the_fourier_f_on_noise_is_snedecors():
    sample = cvgen.simulate(
        "fourier-kpss-f", nobs=30, trend="ct", frequency="1-2", replications=200_000, seed=3
    )
    assert stats.kstest(sample, stats.f(4, 24).cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"nobs": "inf"}, "nobs"),
        ({"nobs": 50, "replications": 0}, "replications"),
        ({"nobs": 50, "seed": -1}, "seed"),
        ({"nobs": 50, "seed": 1.5}, "seed"),
        ({"nobs": 50, "workers": 0}, "workers"),
        ({"nobs": 50, "null": "white-noise"}, "null"),
    ],
)
def test_refusals(options, field):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.simulate("adf", **options)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("adf", {"trend": "ct"}),
        ("adf-z", {"trend": "ct", "lags": 7}),  # Cauchy tails
        ("fourier-adf-f", {"frequency": 1, "lags": 7}),  # one degree of freedom
        ("kpss", {"lags": 17}),  # very narrow
    ],
)
def test_histograms_add_exactly_and_keep_the_samples_quantiles(test, options):
    specs = (specify(test, {"nobs": 20, **options}),)
    whole = Batch(specs, GaussianSeries("random-walk", 5, specs[0].length), 0, 400_000)
    binning = Binning.from_pilot(whole)
    parts = [
        count(Batch(specs, GaussianSeries("random-walk", 5, specs[0].length), *span), binning)
        for span in ((0, 123_457), (123_457, 400_000))
    ]
    np.testing.assert_array_equal(sum(parts), count(whole, binning))
    reached = (
        np.searchsorted(np.sort(whole.statistics()[0]), binning.quantiles(0, sum(parts)[0], LEVELS)) / 400_000
    )
    # Binning must add far less than the sample's own error.
    assert np.all(np.abs(reached - LEVELS) < 0.5 * np.sqrt(LEVELS * (1 - LEVELS) / 400_000))
