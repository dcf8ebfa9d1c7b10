"""The resampling kernel against a slow, plain version of its recipe."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

from cvgen.lanes.arrays import aligned_empty
from cvgen.lanes.vector import LANES
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.resampling import ResampledSeries

NOBS = 150  # more than two words of signs


def drawn(source, blocks, first=0):
    out = aligned_empty(blocks, NOBS)
    source.fill(first, out)
    return out.transpose(0, 2, 1).reshape(-1, NOBS)


def bare_signs(count=1):
    zeros = np.zeros((count, NOBS))
    parts = dict.fromkeys(("pulses", "spikes", "path", "scores"), zeros)
    none = np.zeros(count)
    return Recipes(integrated=False, ar=zeros[:, :2], ma=none, damping=none, shocks=zeros + 1, **parts)


@pytest.mark.parametrize("integrated", [False, True])
@pytest.mark.parametrize(
    ("ar", "ma", "damping", "memory"),
    [
        ([0.5, 0], 0, 0.7, 0.5),
        ([0, 0], -0.4, 0.3, 0.4),
        ([0.4, -0.2, 0, 0.3], 0.6, 0.7, 0),
        ([0.2, 0], 0.5, 0, 0),
    ],
)
def test_draws_follow_the_recipe(integrated, ar, ma, damping, memory):
    shocks, scores, pulses, spikes, path = np.random.default_rng(1).standard_normal((5, 1, NOBS))
    recipes = Recipes(
        integrated=integrated,
        ar=np.array([ar], float),
        ma=np.array([ma], float),
        damping=np.array([damping], float),
        shocks=shocks,
        scores=scores,
        pulses=pulses,
        spikes=spikes,
        path=path,
    )
    signs = drawn(ResampledSeries(bare_signs(), 2, seed=3), 2)
    past_scores, past_shocks = (lfilter([0, 1], [1, -memory], signs * part) for part in (scores, shocks))
    slopes = (signs * scores * past_scores).sum(axis=1) / (past_scores**2).sum(axis=1)
    damped = signs * shocks - damping * slopes[:, None] * past_shocks
    errors = lfilter([1, ma], [1, *np.negative(ar)], damped) + signs * pulses
    expected = (errors.cumsum(axis=1) if integrated else errors) + signs * spikes + path
    np.testing.assert_allclose(drawn(ResampledSeries(recipes, 2, seed=3), 2), expected, atol=1e-11)


def test_signs_are_fair_and_uncorrelated():
    signs = drawn(ResampledSeries(bare_signs(), 1000, seed=0), 1000)
    assert set(np.unique(signs)) == {-1.0, 1.0}
    # Each mean is of 16,000 fair signs; the largest of 11,000 such passes 5 s.e. one time in 150.
    bound = 5 / np.sqrt(len(signs))
    assert np.abs(signs.mean(axis=0)).max() < bound
    assert np.abs(signs.T @ signs / len(signs) - np.eye(NOBS)).max() < bound
    assert np.abs((signs[1:] * signs[:-1]).mean(axis=0)).max() < bound


def test_a_draw_depends_on_its_seed_and_number_alone():
    source = ResampledSeries(bare_signs(3), 2, seed=5)
    whole = drawn(source, 6)
    assert np.array_equal(drawn(source, 3, first=2), whole[2 * LANES : 5 * LANES])
    assert np.array_equal(drawn(ResampledSeries(bare_signs(), 2, 5, first_series=2), 2), whole[4 * LANES :])
    assert not np.array_equal(drawn(replace(source, seed=6), 6), whole)
