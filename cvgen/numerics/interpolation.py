"""`numpy.interp` for many points, without its binary search for each."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats

_FEWEST_POINTS = 20_000
_BUCKETS = 8192
_CHUNK = 16_384  # small enough for the temporaries to stay in cache


def interpolate(points: Floats, knots: Floats, values: Floats, usual: tuple[float, float]) -> Floats:
    """Equal buckets over the `usual` range name each point's piece. Crowded buckets are searched."""
    if np.size(points) < _FEWEST_POINTS:
        return np.asarray(np.interp(points, knots, values))
    low, width = usual[0], (usual[1] - usual[0]) / _BUCKETS
    # Overlapping a little, so that rounding cannot put a point outside its bucket.
    starts = low + width * np.arange(_BUCKETS + 1)
    first, last = (np.searchsorted(knots, starts + width * side, side="right") - 1 for side in (-0.01, 1.01))
    crowded = (last - first > 1) | (first < 0) | (last >= len(knots) - 1)
    crowded[[0, -1]] = True  # these two also take what lies outside the range
    first[crowded] = 0
    slopes = np.diff(values) / np.diff(knots)

    flat, result = points.ravel(), np.empty(points.size)
    with np.errstate(over="ignore", invalid="ignore"):  # far outside the range, where results are replaced
        for start in range(0, len(flat), _CHUNK):
            x = flat[start : start + _CHUNK]
            bucket = ((x - low) / width).clip(0, _BUCKETS).astype(np.intp)
            piece = first[bucket]
            piece += x >= knots[piece + 1]
            found = slopes[piece] * (x - knots[piece]) + values[piece]
            searched = np.flatnonzero(crowded[bucket])
            found[searched] = np.interp(x[searched], knots, values)
            result[start : start + _CHUNK] = found
    return result.reshape(points.shape)
