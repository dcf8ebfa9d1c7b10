"""Whether a panel contradicts its test's Gaussian null, judged from the units' ADF residuals."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import doubt
from cvgen.core.series import Panel
from cvgen.results.result import Result

# Chance passes this normal score about one time in two hundred.
_SCORE = 2.8
# Correlations add (n - 1) r² to the relative variance of a mean of t ratios; this much starts to matter.
_MATERIAL = 0.1
_FEWEST_SHARED = 6
_VARIANCE_RATIO = 1.5
# CIPS wants a mean that many units contribute to.
_LARGEST_SHARE = 0.6


def panel_doubts(panel: Panel, own: Sequence[Result], *, assumes_independence: bool) -> tuple[str, ...]:
    residuals = np.full((len(own), max(int(places[-1]) for places in panel.places) + 1), np.nan)
    for row, result, places in zip(residuals, own, panel.places, strict=True):
        values = result.regression.residuals
        row[places[-len(values) :]] = values
    residuals /= np.nanmax(np.abs(residuals))
    sizes = np.nanmean(residuals**2, axis=1) + 1e-300
    scores = residuals / np.sqrt(sizes)[:, None]
    causes = [
        _correlation(scores) if assumes_independence else _dominance(sizes, panel.names),
        _changing_variance(scores),
    ]
    if not (found := [cause for cause in causes if cause]):
        return ()
    advice = "Or use cips, which allows for a common factor." * bool(causes[0] and assumes_independence)
    return (doubt(" and ".join(found), advice),)


def _correlation(scores: Floats) -> str | None:
    """Pesaran's CD, and for correlations of both signs the mean of their squares."""
    present, filled = np.isfinite(scores) * 1.0, np.nan_to_num(scores)
    shared, squares = present @ present.T, filled**2 @ present.T
    pairs = np.triu(shared >= _FEWEST_SHARED, 1)
    if not pairs.any():
        return None
    correlations, rows = (
        (filled @ filled.T)[pairs] / np.sqrt((squares * squares.T)[pairs] + 1e-300),
        shared[pairs],
    )
    # Under independence r² has this mean, which a common change of variance raises.
    chance = (filled**2 @ filled.T**2)[pairs] / ((squares * squares.T)[pairs] + 1e-300)
    excess = correlations**2 - chance
    on_average = abs(np.sum(correlations * np.sqrt(rows))) / math.sqrt(np.sum(chance * rows) + 1e-300)
    in_size = np.sum(excess * rows) / math.sqrt(2 * len(rows))
    if max(on_average, in_size / 1.5) <= _SCORE or (len(scores) - 1) * excess.mean() <= _MATERIAL:
        return None
    typical = np.abs(correlations).mean()
    return f"the units are correlated (their shocks' mean absolute correlation is {typical:.2f})"


def _dominance(sizes: Floats, names: Sequence[str]) -> str | None:
    if sizes.max() / sizes.sum() <= max(_LARGEST_SHARE, 3 / len(sizes)):
        return None
    return f"{names[int(sizes.argmax())]} varies far more than the other units, and so is most of their mean"


def _changing_variance(scores: Floats) -> str | None:
    """The first third of the dates against the last, with dates as the independent observations."""
    by_date = np.nanmean(scores[:, np.isfinite(scores).any(axis=0)] ** 2, axis=0)
    if (third := len(by_date) // 3) < _FEWEST_SHARED:
        return None
    early, late = np.log(by_date[:third] + 1e-3), np.log(by_date[-third:] + 1e-3)
    gap, error = abs(early.mean() - late.mean()), math.sqrt((early.var(ddof=1) + late.var(ddof=1)) / third)
    if gap <= max(_SCORE * error, math.log(_VARIANCE_RATIO)):
        return None
    return (
        f"the units' variance changes (by a factor of {math.exp(gap):.1f} from the first third to the last)"
    )
