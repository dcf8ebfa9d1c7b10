"""The mean t ratio of ADF regressions that also hold the panel's mean."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.numerics.autoregressions import own_lags_model
from cvgen.numerics.terms import Terms

_LEAST_SHARE = 1e-7


def freedom(spec: Specification, lags: int) -> int:
    return spec.length - 4 - 3 * lags - len(Terms(spec.trend))


def _factor(y: Floats, mean: Floats, spec: Specification, lags: int) -> Floats:
    """The columns: terms, the mean's level and change, y_{t-1}, a pair for each lag, and Δy_t."""
    changes = sliding_window_view(np.diff([y, mean]), lags + 1, axis=1)[..., ::-1]
    lagged = changes[..., 1:].transpose(1, 2, 0).reshape(changes.shape[1], -1)
    fixed = Terms(spec.trend).columns(len(y))[lags + 1 :]
    columns = np.column_stack([fixed, mean[lags:-1], changes[1, :, 0], y[lags:-1], lagged, changes[0, :, 0]])
    factor = np.asarray(np.linalg.qr(columns, mode="r"))
    if not (np.abs(factor.diagonal()) > _LEAST_SHARE * np.linalg.norm(columns, axis=0)).all():
        problem = "a series is fitted perfectly by its own past and the panel's mean"
        raise SeriesError(
            "series", None, "series that vary at random, none of which dwarfs the rest", problem=problem
        )
    return factor


def _unit(y: Floats, mean: Floats, spec: Specification) -> tuple[float, int]:
    """Its t ratio and lags."""
    lags, factor = spec.top_lag, _factor(y, mean, spec, spec.top_lag)
    if isinstance(spec.lags, str):
        rows, ssr = len(y) - 1 - lags, np.cumsum(factor[::-1, -1] ** 2)[2 * lags :: -2]
        penalty = 2 * (2 if spec.lags == "aic" else math.log(rows))
        lags = int(np.argmin(rows * np.log(ssr) + penalty * np.arange(lags + 1)))
        factor = _factor(y, mean, spec, lags)
    weights = np.linalg.inv(factor[:-1, :-1])[len(Terms(spec.trend)) + 2]
    error = np.linalg.norm(weights) * abs(factor[-1, -1]) / math.sqrt(freedom(spec, lags))
    return float(weights @ factor[:-1, -1] / error), lags


def cips(panel: Floats, spec: Specification) -> Outcome:
    mean = panel.mean(axis=0)
    ratios, lags = zip(*(_unit(y, mean, spec) for y in panel), strict=True)
    details = {"cadf": list(ratios), "cadf_lags": list(lags)}
    return Outcome(float(np.mean(ratios)), spec.length - 1 - max(lags), max(lags), details=details)


def null_model(panel: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    models = tuple(map(own_lags_model, panel, outcome.details["cadf_lags"]))
    return NullModel(models, "a unit root in each series, with its own lags and one sign a date for all")
