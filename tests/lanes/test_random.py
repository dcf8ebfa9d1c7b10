"""The normal generator against numpy's SFC64, libm and the normal distribution."""

import math

import numpy as np
import pytest
from scipy import stats

from cvgen.lanes.arrays import aligned_empty, as_lanes
from cvgen.lanes.jit import kernel
from cvgen.lanes.random import direction, draw, initial_state, sfc64, squared_radius, stream_key
from cvgen.lanes.vector import LANES

KEY = stream_key(1, "test", 10)


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    """tests/lanes/test_engines.py holds the numpy engine's draws equal to these."""
    monkeypatch.setenv("CVGEN_ENGINE", "numba")


@kernel
def states_and_bits(key, numbers, states, bits):
    a, b, c = initial_state(key, as_lanes(numbers)[0])
    start, out = as_lanes(states), as_lanes(bits)
    start[0], start[1], start[2] = a, b, c
    for step in range(len(out)):
        out[step], a, b, c = sfc64(a, b, c, step + 1)


@kernel
def transform(bits, polar):
    source, out = as_lanes(bits), as_lanes(polar)
    for i in range(len(source)):
        out[0, i] = squared_radius(source[i])
        out[1, i], out[2, i] = direction(source[i])


def first_block_bits(steps):
    states, bits = np.empty((3, LANES), np.uint64), np.empty((steps, LANES), np.uint64)
    states_and_bits(KEY, np.arange(LANES, dtype=np.uint64)[None], states, bits)
    return states, bits


def exact_polar(bits):
    uniform = ((bits >> np.uint64(33)) + 0.5) / 2**31
    angle = (bits.astype(np.uint32).astype(np.int32) + 0.5) * math.pi / 2**32
    side = np.where((bits >> np.uint64(32)) & np.uint64(1), -1, 1)
    return -2 * np.log(uniform), side * np.cos(angle), np.sin(angle)


def noise(blocks, nobs, first_block=0, key=KEY):
    out = aligned_empty(blocks, nobs)
    draw(key, first_block, 0.0, out)
    return out


def test_every_lane_gives_numpys_sfc64_bits():
    states, bits = first_block_bits(500)
    for lane in range(LANES):
        generator = np.random.SFC64()
        generator.state = generator.state | {"state": {"state": np.append(states[:, lane], np.uint64(1))}}
        np.testing.assert_array_equal(bits[:, lane], generator.random_raw(500))


def test_the_polynomials_match_libm_including_the_extreme_bits():
    bits = np.random.default_rng(0).integers(0, 2**64, (20_000, LANES), dtype=np.uint64)
    bits[0, :6] = [0, 2**64 - 1, 2**31, 2**31 - 1, 2**33, 2**63]
    polar = np.empty((3, *bits.shape), np.float32)
    transform(bits, polar)
    squared, cosine, sine = exact_polar(bits)
    # A few float32 roundings, each of 6e-8.
    np.testing.assert_allclose(polar[0], squared, rtol=4e-7, atol=4e-7)
    np.testing.assert_allclose(polar[1:], [cosine, sine], atol=4e-7)
    assert polar[0].min() >= 0
    assert math.sqrt(polar[0].max()) == pytest.approx(6.66, abs=0.01)


@pytest.mark.parametrize("nobs", [1, 63, 64, 65, 131])
def test_draws_are_box_muller_on_those_bits(nobs):
    squared, cosine, sine = exact_polar(first_block_bits(70)[1])
    expected = np.stack([np.sqrt(squared) * cosine, np.sqrt(squared) * sine], axis=1).reshape(-1, LANES)
    np.testing.assert_allclose(noise(1, nobs)[0], expected[:nobs], atol=1e-5)


def test_the_distribution_is_normal_out_to_the_tails():
    values = noise(2000, 1000).ravel()
    edges = np.concatenate([[-np.inf], np.linspace(-4.75, 4.75, 77), [np.inf]])
    counts = np.bincount(((values.clip(-4.8, 4.8) + 4.875) * 8).astype(int))
    assert stats.chisquare(counts, np.diff(stats.norm.cdf(edges)) * len(values)).pvalue > 0.001


def test_lanes_blocks_times_and_streams_are_uncorrelated():
    values = noise(8000, 8)
    neighbours = [values.reshape(8000, -1), np.roll(values, 1, axis=0)[:, 0]]
    neighbours += [
        noise(8000, 8, key=stream_key(*other))[:, 0] for other in [(2, "test", 10), (1, "test", 11)]
    ]
    for power in (1, 2):
        correlations = np.corrcoef(np.hstack(neighbours) ** power, rowvar=False)
        scores = correlations[np.triu_indices_from(correlations, 1)] * math.sqrt(8000)
        assert np.abs(scores).max() < stats.norm.isf(0.0005 / len(scores))
        assert scores.std() == pytest.approx(1, abs=4 / math.sqrt(2 * len(scores)))


def test_a_replication_does_not_depend_on_where_its_batch_starts():
    np.testing.assert_array_equal(noise(5, 9)[3:], noise(2, 9, first_block=3))


def test_a_walk_is_the_running_sum_of_the_noise():
    walk = aligned_empty(2, 77)
    draw(KEY, 0, 1.0, walk)
    np.testing.assert_allclose(walk, noise(2, 77).cumsum(axis=1), atol=1e-12)
