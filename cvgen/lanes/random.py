"""Standard normal draws: SFC64 in every lane, and a polynomial Box-Muller transform in float32.

Replication i of a stream depends on the stream's key and on i alone, so no division of the work
among batches, threads or machines can change it.
"""

from __future__ import annotations

import math
import zlib

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import as_lanes
from cvgen.lanes.jit import block_kernel, helper
from cvgen.lanes.vector import LANES, Lanes, convert, lane_numbers, multiply_add, reinterpret, splat, sqrt

Key = NDArray[np.uint64]

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MIX_FIRST, _MIX_SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_ROOT_HALF_BITS = 0x3F3504F3  # float32 bits of sqrt(1/2)
_LOG_TWO = math.log(2)
_PAIRS = 32  # drawn at a time: few enough to stay in the first-level cache


def stream_key(seed: int, purpose: str, nobs: int) -> Key:
    """Streams that differ in any argument are independent."""
    sequence = np.random.SeedSequence(seed, spawn_key=(zlib.crc32(purpose.encode()), nobs))
    return sequence.generate_state(3, np.uint64).astype(np.uint64)


@helper
def _scramble(word: Lanes) -> Lanes:
    """SplitMix64's output function, which turns consecutive numbers into unrelated seeds."""
    word = (word ^ (word >> 30)) * _MIX_FIRST
    word = (word ^ (word >> 27)) * _MIX_SECOND
    return word ^ (word >> 31)


@helper
def initial_state(key: Key, replications: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    offset = replications * _GOLDEN
    return _scramble(offset + key[0]), _scramble(offset + key[1]), _scramble(offset + key[2])


@helper
def sfc64(a: Lanes, b: Lanes, c: Lanes, counter: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """64 random bits, and the next state."""
    bits = a + b + counter
    return bits, b ^ (b >> 11), c + (c << 3), ((c << 24) | (c >> 40)) + bits


@helper
def squared_radius(bits: Lanes) -> Lanes:
    """-2 log u, for a uniform u from the top 31 bits. The normals reach out to 6.66."""
    uniform = (convert(convert(bits >> 33, np.int32), np.float32) + 0.5) * 2.0**-31
    # Split into a power of two and a mantissa near 1, whose logarithm is a short series.
    word = reinterpret(uniform, np.int32)
    exponent = (word - _ROOT_HALF_BITS) >> 23
    mantissa = reinterpret(word - (exponent << 23), np.float32)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    s2 = s * s
    series = multiply_add(s2, multiply_add(s2, multiply_add(s2, 4 / 9, 4 / 7), 4 / 5), 4 / 3)
    return multiply_add(convert(exponent, np.float32), -2 * _LOG_TWO, -(s * multiply_add(s2, series, 4.0)))


@helper
def direction(bits: Lanes) -> tuple[Lanes, Lanes]:
    """The cosine and sine, good to 2e-7, of a uniform angle from the other 33 bits."""
    # An angle on the right half of the circle; one more bit mirrors it to the left.
    x = (convert(convert(bits, np.int32), np.float32) + 0.5) * (math.pi * 2.0**-32)
    x2 = x * x
    sine = multiply_add(x2, multiply_add(x2, -1 / 39916800, 1 / 362880), -1 / 5040)
    sine = x * multiply_add(x2, multiply_add(x2, multiply_add(x2, sine, 1 / 120), -1 / 6), 1.0)
    cosine = multiply_add(
        x2, multiply_add(x2, multiply_add(x2, 1 / 479001600, -1 / 3628800), 1 / 40320), -1 / 720
    )
    cosine = multiply_add(x2, multiply_add(x2, multiply_add(x2, cosine, 1 / 24), -1 / 2), 1.0)
    mirror = convert(bits >> 32, np.int32) << 31
    return reinterpret(reinterpret(cosine, np.int32) ^ mirror, np.float32), sine


@block_kernel(arrays=1)
def draw(key: Key, first_block: int, root: float, out: Floats) -> None:
    """Fill out[block, t, lane] with y_t = root * y_{t-1} + e_t from y_0 = 0: noise at 0, a walk at 1."""
    series = as_lanes(out)
    nobs, lanes = out.shape[1], out.shape[2]
    bits = as_lanes(np.empty((_PAIRS, lanes), np.uint64))
    polar = as_lanes(np.empty((3, _PAIRS, lanes), np.float32))
    for block in range(series.shape[0]):
        a, b, c = initial_state(key, lane_numbers() + (first_block + block) * LANES)
        level = splat(0.0)
        for start in range(0, nobs, 2 * _PAIRS):
            # Short loops, one a stage, let the processor overlap their long chains of operations.
            pairs = min(_PAIRS, (nobs - start + 1) // 2)
            for pair in range(pairs):
                bits[pair], a, b, c = sfc64(a, b, c, start // 2 + pair + 1)
            for pair in range(pairs):
                polar[0, pair] = squared_radius(bits[pair])
            for pair in range(pairs):
                polar[1, pair], polar[2, pair] = direction(bits[pair])
            for pair in range(pairs):
                t, radius = start + 2 * pair, sqrt(polar[0, pair])
                level = root * level + convert(radius * polar[1, pair], np.float64)
                series[block, t] = level
                if t + 1 < nobs:
                    level = root * level + convert(radius * polar[2, pair], np.float64)
                    series[block, t + 1] = level
