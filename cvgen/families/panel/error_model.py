"""Fit a panel's null: each unit's serial correlation, drift and shocks, with or without unit roots."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.families.panel.autoregressions import Mask, fit_dynamics, lagged, stable
from cvgen.families.panel.spans import START, STOP, unit_table
from cvgen.families.panel.unit_regression import term_count, term_rows
from cvgen.numerics.lag_rules import short_bandwidth

_ROWS_A_COEFFICIENT = 3


@dataclass(frozen=True, eq=False)
class PanelModel:
    """With a random sign s_t, u_t = Σ_k ar[k] u_{t-1-k} + s_t shocks_t.

    A draw is the path plus u, or plus the sums of u if integrated. Arrays are [unit, variable, date] with y
    last, and ar[unit, lag, equation, variable].
    """

    integrated: bool
    ar: Floats
    shocks: Floats
    path: Floats
    present: Mask
    drifts: bool
    # The normal score of each variable's serial correlation, and its shocks net of the earlier variables'.
    scores: Floats
    own_shocks: Floats
    at_limit: bool

    @property
    def persistence(self) -> Floats:
        """For each variable, the mean sum of the coefficients on its own lags."""
        return np.asarray(np.einsum("ulii->i", self.ar) / len(self.ar))


def fit_panel(
    values: Floats, spec: Specification, limits: tuple[float, float], *, integrated: bool
) -> PanelModel:
    """`limits` bound the sum of a variable's own coefficients, or the null could imitate its alternative."""
    table, dates = unit_table(spec), np.arange(spec.length)
    levels = np.roll(values.reshape(len(table), -1, spec.length), -1, axis=1)
    present = (table[:, [START]] + integrated <= dates) & (dates < table[:, [STOP]])
    raw = (np.diff(levels, prepend=0) if integrated else levels) * present[:, None]
    terms, rows, size = 1 if integrated else term_count(spec), present.sum(axis=1), levels.shape[1]
    basis = np.linalg.qr((term_rows(terms, spec.length) * present[:, None]).transpose(0, 2, 1))[0]
    errors = raw - raw @ basis @ basis.transpose(0, 2, 1)

    # In these coordinates the units' coefficients can be compared, whatever their scales and slopes.
    covariance = errors @ errors.transpose(0, 2, 1) / rows[:, None, None]
    mixing = np.linalg.cholesky(covariance * (1 + 1e-10 * np.eye(size)) + 1e-200 * np.eye(size))
    unmixing, typical = np.linalg.inv(mixing), int(np.median(rows))
    longest = max(min(short_bandwidth(typical) + 1, typical // (_ROWS_A_COEFFICIENT * size)), 1)
    dynamics = fit_dynamics(unmixing @ errors, present, terms, longest)
    ar, limited = _within(dynamics.ar, limits)

    drift = np.zeros(levels.shape[:2])
    if integrated:
        drift = _drift(raw, errors, present, mixing[:, None] @ ar @ unmixing[:, None])
        # Without a drift a unit's mean change is part of its shocks.
        errors = np.where(drift[..., None] == 0, raw, errors)
    own_shocks = _residuals(unmixing @ errors, present, ar)
    path = drift[..., None] * present.cumsum(axis=1)[:, None]
    if not spec.has_constant:
        path = path + np.take_along_axis(levels, table[:, None, [START]], axis=2)
    ar, shocks = mixing[:, None] @ ar @ unmixing[:, None], mixing @ own_shocks
    return PanelModel(
        integrated, ar, shocks, path, present, bool(drift.any()), dynamics.scores, own_shocks, limited > 0.5
    )


def _residuals(errors: Floats, present: Mask, ar: Floats) -> Floats:
    units, order, size, _ = ar.shape
    return np.asarray(
        errors - ar.transpose(0, 2, 1, 3).reshape(units, size, -1) @ lagged(errors, present, order)
    )


def _within(ar: Floats, limits: tuple[float, float]) -> tuple[Floats, float]:
    """And the share of the equations that met a limit."""
    sums = np.einsum("ulii->ui", ar)
    beyond = (sums < limits[0]) | (sums > limits[1])
    shrinkage = np.where(beyond, np.clip(sums, *limits) / np.where(beyond, sums, 1), 1)
    return stable(ar * shrinkage[:, None, :, None]), float(beyond.mean())


def _drift(changes: Floats, errors: Floats, present: Mask, ar: Floats) -> Floats:
    """Each unit's mean change, for the variables in which the panel as a whole shows drift by BIC."""
    rows = present.sum(axis=1)[:, None]
    lasting = np.linalg.solve(np.eye(ar.shape[2]) - ar.sum(axis=1), _residuals(errors, present, ar))
    means = changes.sum(axis=2) / rows
    evidence = np.mean((means * rows) ** 2 / (np.sum(lasting**2, axis=2) + 1e-300), axis=0)
    # One part of the evidence is sampling error, which the draws have of their own.
    return np.asarray(means * np.sqrt(1 - 1 / np.maximum(evidence, 1)) * (evidence > math.log(rows.mean())))


def with_unit_roots(values: Floats, spec: Specification) -> PanelModel:
    # As for one series, at least this much of a shock is permanent.
    permanent = min(0.5, 4 / math.sqrt(spec.length))
    return fit_panel(values, spec, (1 - 1 / permanent, 1), integrated=True)


def most_persistence(spec: Specification) -> float:
    """The root that a panel of this size can still tell from one; never less than for one series."""
    table = unit_table(spec)
    nobs, distance = float(np.mean(table[:, STOP] - table[:, START])), 6 * (1 + term_count(spec))
    return float(max(1 - distance / (nobs * len(table) ** 0.25), 1 - 1 / (0.7 * nobs**0.4)))


def without_unit_roots(values: Floats, spec: Specification) -> PanelModel:
    return fit_panel(values, spec, (-math.inf, most_persistence(spec)), integrated=False)


def unit_root_null(values: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    model = with_unit_roots(values, spec)
    subject = (
        "unrelated unit roots in each unit" if spec.option("variables") else "a unit root in each series"
    )
    text = (
        "Most of each change in these series is soon reversed. They may be stationary, or random walks "
        "hidden by short-lived noise; a sample this short cannot tell them apart, so treat a rejection with "
        "caution."
    )
    return _as_null(model, subject, [Note("permanence-at-limit", text)] * model.at_limit)


def stationary_null(values: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    model = without_unit_roots(values, spec)
    text = (
        "These series are very persistent. In a panel this small, stationary series with an autoregressive "
        f"root above {most_persistence(spec):.2f} look like random walks, so a rejection does not "
        "rule them out."
    )
    return _as_null(model, "stationary series", [Note("persistence-at-limit", text)] * model.at_limit)


def independence_null(values: Floats, spec: Specification, *, integrated: bool) -> NullModel:
    """The null says nothing about roots, so none is ruled out."""
    model = fit_panel(values, spec, (-math.inf, 1), integrated=True)
    if not (integrated or model.drifts):
        model = fit_panel(values, spec, (-math.inf, 1), integrated=False)
    return _as_null(model, "a unit root in each series" if model.integrated else "series", [], shared=False)


def _as_null(model: PanelModel, subject: str, notes: list[Note], *, shared: bool = True) -> NullModel:
    order, size = model.ar.shape[1:3]
    errors = f"VAR({order}) errors" if size > 1 else f"AR({order}) errors"
    mean = f" (coefficients summing to {model.persistence[0]:.2f} on average)" * (size == 1)
    signs = "one sign a date for all units" if shared else "separate signs for each unit"
    description = f"{subject} with {'drift and ' * model.drifts}{errors}{mean}, and {signs}"
    return NullModel(partial(_source, model, shared), description, tuple(notes))


def _source(model: PanelModel, shared: bool, seed: int) -> Any:
    from cvgen.families.panel.resampling import ResampledPanel  # look-ups need no kernels

    return ResampledPanel(model.ar, model.shocks, model.path, model.integrated, shared, seed)
