"""Interpolation between quantiles, against distributions known in closed form."""

import numpy as np
import pytest
from scipy import stats

from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.tables.cell_keys import curve_of
from cvgen.tables.estimates import estimate_cell, pooled

BETWEEN = np.linspace(0.0002, 0.9998, 5000)


@pytest.mark.parametrize(
    ("known", "positive"),
    [
        (stats.norm(-2), False),
        (stats.gumbel_l(), False),
        (stats.t(1), False),
        (stats.f(2, 1), True),
        (stats.chi2(3), True),
    ],
)
def test_interpolation_adds_a_tenth_of_the_promised_error_at_most(known, positive):
    curve = Curve(LEVELS, known.ppf(LEVELS), positive=positive)
    np.testing.assert_allclose(curve.cdf(known.ppf(BETWEEN)), BETWEEN, atol=2e-4, rtol=0)
    np.testing.assert_allclose(curve.cdf(curve.ppf(BETWEEN)), BETWEEN, atol=1e-13, rtol=0)


def test_an_exponential_tail_is_continued_exactly():
    curve = Curve(LEVELS, stats.expon.ppf(LEVELS), positive=True)
    statistics = np.array([10.0, 15.0, 18.0])
    np.testing.assert_allclose(stats.norm.sf(curve.scores(statistics)), np.exp(-statistics), rtol=0.002)


def test_one_value_and_an_array_agree():
    curve = Curve(LEVELS, stats.t(5).ppf(LEVELS), positive=False)
    statistics = np.concatenate([np.linspace(-60, 60, 999), [-1e300, 1e300], curve.quantiles])
    np.testing.assert_allclose([curve.score(x) for x in statistics], curve.scores(statistics), atol=1e-13)


@pytest.mark.parametrize(
    ("known", "positive"), [(stats.norm(), False), (stats.t(1), False), (stats.f(2, 3), True)]
)
def test_a_large_array_agrees_with_its_parts(known, positive):
    curve = Curve(LEVELS, known.ppf(LEVELS), positive=positive)
    statistics = np.concatenate(
        [known.rvs(59_957, random_state=1), [-1e308, 1e308], curve.quantiles]
    ).reshape(60, -1)
    np.testing.assert_allclose(
        curve.scores(statistics), [curve.scores(row) for row in statistics], atol=1e-13
    )


def test_a_gap_in_the_density_gets_extra_levels():
    def quantile(levels):
        return stats.norm.ppf(levels) + 40 * (levels > 0.9374)

    cell = estimate_cell(specify("adf-z", {"nobs": 50}), quantile, seed=0, replications=10**7)
    assert len(cell.levels) > len(LEVELS)
    assert curve_of(cell).cdf(np.array([5.0, 35.0])) == pytest.approx(0.9374, abs=0.001)


def test_pooling_mixes_the_distributions_by_their_replications():
    stored = estimate_cell(specify("adf", {"nobs": 50}), stats.norm.ppf, seed=0, replications=3000_000)
    quantiles = pooled(stored, stats.norm(0.2).ppf, 1000_000)(LEVELS)
    mixture = 0.75 * stats.norm.cdf(quantiles) + 0.25 * stats.norm(0.2).cdf(quantiles)
    np.testing.assert_allclose(mixture, LEVELS, rtol=0.01, atol=0)
    np.testing.assert_allclose(mixture, LEVELS, atol=3e-5)
