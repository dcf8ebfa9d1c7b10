"""Least squares by QR, and the Dickey-Fuller regression with its lag searches."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.options import MAIC

# In standard units, variation below this is rounding in the user's own numbers.
NOISE_FLOOR = 1e-13
# The two-sided 10% point of the normal: a last lag at least this significant is kept.
LAG_T_THRESHOLD = 1.6448536269514722

_BLOCK_ROWS = 8192
_SAFE_CONDITION = 300.0


def standardise(values: Floats, *, centre: bool, together: bool = False) -> Floats:
    """Each series (the last axis) in units of its largest value, so that NOISE_FLOOR is relative to it.

    `together`, the series of a panel (the last two axes) keep their relative sizes.
    """
    # A power of two scales without rounding.
    scaled: Floats = np.ldexp(values, -np.frexp(np.abs(values).max(axis=-1, keepdims=True))[1])
    if (constant := np.ptp(scaled, axis=-1) <= NOISE_FLOOR / 100).any():
        value = float(values[constant].flat[0])
        problem = f"the series is constant (every value is {value:g})"
        raise SeriesError("series", value, "values that vary", problem=problem)
    if together:
        scaled = np.ldexp(values, -np.frexp(np.abs(values).max(axis=(-2, -1), keepdims=True))[1])
    return scaled - scaled.mean(axis=-1, keepdims=True) if centre else scaled


def refuse_perfect_fit(squares: float, rows: int) -> None:
    """A statistic that divides by this sum of squares would measure only rounding."""
    if not squares > rows * NOISE_FLOOR**2:
        problem = "the series is fitted perfectly by the test's trend, waves, breaks or lags"
        raise SeriesError("series", None, "a series with some random variation left", problem=problem)


def triangular_factor(block: Callable[[slice], Floats], rows: int) -> Floats:
    """R in the QR decomposition of a matrix that is only ever held a block of rows at a time."""
    spans = [slice(start, start + _BLOCK_ROWS) for start in range(0, rows, _BLOCK_ROWS)]
    if len(spans) > 1 and (quick := _factor_by_cross_products(block, spans)) is not None:
        return quick
    factor = np.linalg.qr(block(spans[0]), mode="r")
    for span in spans[1:]:
        factor = np.linalg.qr(np.vstack([factor, block(span)]), mode="r")
    return np.asarray(factor)


def _factor_by_cross_products(block: Callable[[slice], Floats], spans: list[slice]) -> Floats | None:
    """Far faster than QR on long series, and as good unless the columns are nearly collinear."""
    gram = np.sum([(part := block(span)).T @ part for span in spans], axis=0)
    try:
        factor: Floats = np.linalg.cholesky(gram).T
    except np.linalg.LinAlgError:
        return None
    return factor if np.linalg.cond(factor / np.sqrt(np.diag(gram))) < _SAFE_CONDITION else None


@dataclass(frozen=True)
class LagRegression:
    """Δy_t on fixed columns, lags of Δy and one tested regressor, in that order."""

    factor: Floats
    rows: int
    lags: int

    @classmethod
    def fit(cls, y: Floats, columns: Floats, lags: int, tested: Floats | None = None) -> LagRegression:
        """Fit rows t = lags + 2..T. `columns` has every t; `tested` defaults to y, and is lagged."""
        # A view whose rows are Δy_t, Δy_{t-1}, ...; numpy's helper for this is slower than a short fit.
        dy = y[1:] - y[:-1]
        step = dy.itemsize
        windows = np.ndarray((len(dy) - lags, lags + 1), dy.dtype, dy, lags * step, (step, -step))
        level = (y if tested is None else tested)[lags:-1, None]
        fixed = columns[lags + 1 :]
        rows = len(level)
        factor = triangular_factor(
            lambda span: np.concatenate([fixed[span], windows[span, 1:], level[span], windows[span, :1]], 1),
            rows,
        )
        refuse_perfect_fit(float((factor.diagonal() ** 2).min()), rows)
        return cls(factor, rows, lags)

    @property
    def freedom(self) -> int:
        return self.rows - (len(self.factor) - 1)

    @property
    def ssr(self) -> float:
        return float(self.factor[-1, -1] ** 2)

    @property
    def t_ratio(self) -> float:
        """Of the tested regressor."""
        signed = self.factor[-2, -1] * np.sign(self.factor[-2, -2])
        return float(signed / math.sqrt(self.ssr / self.freedom))

    @property
    def coefficients(self) -> Floats:
        return np.asarray(np.linalg.solve(self.factor[:-1, :-1], self.factor[:-1, -1]), dtype=np.float64)

    def ssr_by_lag(self) -> Floats:
        """The residual sum of squares with 0, 1, ... of the lags, on these same rows."""
        unexplained = self._with_level_first()[1:, -1] ** 2
        return np.cumsum(unexplained[::-1])[::-1]

    def _with_level_first(self) -> Floats:
        """The factor net of the fixed columns, with the tested regressor ahead of the lags."""
        tail = self.factor[-2 - self.lags :, -2:]
        reordered = np.hstack([tail[:, :1], self.factor[-2 - self.lags :, -2 - self.lags : -2], tail[:, 1:]])
        return np.asarray(np.linalg.qr(reordered, mode="r"))

    def _explained_by_lag(self) -> Floats:
        """With 0, 1, ... lags: the tested coefficient squared, times its regressor's sum of squares."""
        factor = self._with_level_first()
        slopes = np.cumsum(np.linalg.inv(factor[:-1, :-1])[0] * factor[:-1, -1])
        return np.asarray((slopes * factor[0, 0]) ** 2)

    def choose_lags(self, rule: str) -> int:
        """The lag that `rule` picks among 0..lags, all compared on these rows."""
        ssr = self.ssr_by_lag()
        if rule == MAIC:
            return int(np.argmin(modified_aic(ssr, self._explained_by_lag(), self.rows)))
        if rule == "t-stat":
            # As in arch, the last lag's t ratio divides the SSR by the rows, not the degrees of freedom.
            significant = np.flatnonzero(self.rows * (ssr[:-1] / ssr[1:] - 1) >= LAG_T_THRESHOLD**2)
            return int(significant[-1]) + 1 if significant.size else 0
        penalty = 2.0 if rule == "aic" else math.log(self.rows)
        return int(np.argmin(self.rows * np.log(ssr) + penalty * np.arange(len(ssr))))


def modified_aic(ssr: Floats, explained: Floats, rows: int) -> Floats:
    """Ng and Perron's (2001) criterion; the last axis runs over the lags."""
    return np.asarray(np.log(ssr) + 2 * explained / ssr + 2 * np.arange(ssr.shape[-1]) / rows)
