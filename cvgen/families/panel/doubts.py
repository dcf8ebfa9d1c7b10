"""Whether a panel contradicts its test's Gaussian null."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import doubt
from cvgen.core.series import Panel
from cvgen.families.panel.error_model import PanelModel, with_unit_roots, without_unit_roots
from cvgen.numerics.regression import standardise
from cvgen.results.result import Result
from cvgen.results.trial import Trial

# Chance passes this normal score about one time in two hundred.
_SCORE = 2.8
# Correlations add (n - 1) r² to the relative variance of a mean of t ratios; this much starts to matter.
_MATERIAL = 0.1
_FEWEST_SHARED = 6
_VARIANCE_RATIO = 1.5
# CIPS wants a mean that many units contribute to.
_LARGEST_SHARE = 0.6
_USE_CIPS = "Or use cips, which allows for a common factor."


def panel_doubts(panel: Panel, own: Sequence[Result], *, assumes_independence: bool) -> tuple[str, ...]:
    """From the residuals of the units' own ADF tests."""
    residuals = np.full((len(own), max(int(places[-1]) for places in panel.places) + 1), np.nan)
    for row, result, places in zip(residuals, own, panel.places, strict=True):
        values = result.regression.residuals
        row[places[-len(values) :]] = values
    scores, sizes = _standardised(residuals)
    if not assumes_independence:
        return _doubted(_dominance(sizes, panel.names), _changing_variance(scores))
    correlation = _correlation(scores)
    return _doubted(correlation, _changing_variance(scores), advice=_USE_CIPS * bool(correlation))


def unit_root_doubts(trial: Trial, *, assumes_one_scale: bool = False) -> tuple[str, ...]:
    """For a null of independent walks, from the model that a fitted null would use."""
    spec, values = trial.spec, _scaled(trial)
    model = with_unit_roots(values, spec)
    scores = _own_scores(model)
    correlation = _correlation(scores)
    return _doubted(
        correlation,
        _serial_correlation(model) if _outlasts_levels(model, values) else None,
        f"the series drift, which trend = {spec.trend} leaves out" * (model.drifts and spec.trend != "ct"),
        _changing_variance(scores),
        _unequal_scales(model) if assumes_one_scale else None,
        advice=_USE_CIPS * bool(correlation and not spec.option("variables")),
    )


def stationarity_doubts(trial: Trial) -> tuple[str, ...]:
    model = without_unit_roots(_scaled(trial), trial.spec)
    scores = _own_scores(model)
    scales = _unequal_scales(model) if trial.spec.option("variance") == "pooled" else None
    return _doubted(_correlation(scores), _serial_correlation(model), _changing_variance(scores), scales)


def independence_doubts(trial: Trial) -> tuple[str, ...]:
    """Persistent series are correlated by chance far more than white noise is."""
    if trial.spec.option("of") == "adf":
        return ()
    model = without_unit_roots(_scaled(trial), trial.spec)
    return _doubted(_serial_correlation(model), advice='Or use of="adf" (--of adf), which takes it out.')


def _doubted(*causes: str | None, advice: str = "") -> tuple[str, ...]:
    return (doubt(" and ".join(found), advice),) if (found := [cause for cause in causes if cause]) else ()


def _scaled(trial: Trial) -> Floats:
    return standardise(trial.values, centre=trial.spec.has_constant, together=True)


def _standardised(residuals: Floats) -> tuple[Floats, Floats]:
    """A unit in each row, with NaN on the dates that it lacks. Also their mean squares."""
    residuals = residuals / np.nanmax(np.abs(residuals))
    sizes = np.nanmean(residuals**2, axis=1) + 1e-300
    return residuals / np.sqrt(sizes)[:, None], sizes


def _own_scores(model: PanelModel) -> Floats:
    """Of y's shocks, less what x's explain."""
    return _standardised(np.where(model.present, model.own_shocks[:, -1], np.nan))[0]


def _serial_correlation(model: PanelModel) -> str | None:
    clear = (np.abs(model.scores) > _SCORE) & (np.abs(model.persistence) > _MATERIAL)
    if not clear.any():
        return None
    return f"the {'changes' if model.integrated else 'series'} are serially correlated"


def _outlasts_levels(model: PanelModel, values: Floats) -> bool:
    """Whether the changes' serial correlation is more than a return to the mean, which is the alternative."""
    if model.persistence.max() > _MATERIAL:
        return True
    slopes = []
    for unit, present in zip(values.reshape(model.shocks.shape), model.present, strict=True):
        dates, changes = np.flatnonzero(present)[1:], np.diff(unit, prepend=0)
        columns = np.vstack([changes[:, dates - 1], unit[:, dates - 1], np.ones(len(dates))]).T
        slopes.append(np.linalg.lstsq(columns, changes[:, dates].T, rcond=None)[0].diagonal())
    return bool(np.median(slopes, axis=0).min() < -_MATERIAL)


def _unequal_scales(model: PanelModel) -> str | None:
    """A logarithm of a mean of T squares has the variance 2/T."""
    rows = model.present.sum(axis=1)
    logs = np.log(np.sum(model.shocks**2, axis=2) / rows[:, None] + 1e-300)
    chance = np.mean(2 / rows) * (1 + _SCORE * math.sqrt(2 / (len(rows) - 1)))
    differ = logs.var(axis=0, ddof=1).max() > max(chance, math.log(_VARIANCE_RATIO) ** 2)
    return "the units' shocks differ in size" * bool(differ)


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
