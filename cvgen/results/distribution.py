"""A null distribution, wherever it came from, and the answers that it gives."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.parsing import as_number
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import Curve, normal_cdf, probit

Source = Literal["surface", "table", "simulation", "exact", "bootstrap"]

DEFAULT_LEVELS = (0.01, 0.05, 0.1)
_ROOT_HALF = math.sqrt(0.5)


class Distribution:
    """The null distribution of one test as it was run. Get one from `cvgen.distribution`.

    Methods take a number and return a float, or take an array and return one of the same shape.
    """

    def __init__(
        self,
        spec: Specification,
        curve: Curve,
        *,
        replications: float,
        source: Source,
        table_version: str,
        seed: int,
    ) -> None:
        self._spec, self._curve = spec, curve
        self._sign = 1.0 if TESTS[spec.test].tail == "low" else -1.0
        #: For a surface, the replications that one simulation would need to be as precise.
        self.replications = round(replications)
        self.source, self.table_version, self.seed = source, table_version, seed

    @property
    def test(self) -> str:
        return self._spec.test

    @property
    def options(self) -> dict[str, Any]:
        """Every option as resolved."""
        return self._spec.options()

    @property
    def simulated(self) -> str | None:
        """The Gaussian null in words, where it is not one walk or white noise."""
        process = TESTS[self.test].process_of(self._spec)
        return None if process is None or self.source in ("bootstrap", "exact") else str(process)

    @property
    def rejects(self) -> Literal["low", "high"]:
        return TESTS[self.test].tail

    def __repr__(self) -> str:
        return f"<cvgen.Distribution of {self._spec}, from a {self.source}>"

    @overload
    def pvalue(self, statistic: float) -> float: ...
    @overload
    def pvalue(self, statistic: ArrayLike) -> Floats: ...
    def pvalue(self, statistic: Any) -> Any:
        """The null probability of a statistic at least this far to the side that rejects."""
        return self._probability(self._judged(statistic), self._sign)

    def cdf(self, statistic: Any) -> Any:
        return self._probability(statistic, 1.0)

    def pvalue_se(self, statistic: Any) -> Any:
        """The Monte Carlo standard error of `pvalue`."""
        pvalue = self.pvalue(statistic)
        return (pvalue * (1 - pvalue) / self.replications) ** 0.5

    def extrapolated(self, statistic: Any) -> Any:
        """Whether a statistic lies past the simulated quantiles, where p is an order of magnitude only."""
        values = finite_numbers("statistic", self._judged(statistic))
        return (values < float(self._curve.quantiles[0])) | (values > float(self._curve.quantiles[-1]))

    def pdf(self, statistic: Any) -> Any:
        """The density, smoothed a little; for plots."""
        values = finite_numbers("statistic", statistic)
        scores = self._curve.scores(values)
        low, high = self._curve.statistics(scores - 0.1), self._curve.statistics(scores + 0.1)
        density = np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi) * 0.2 / (high - low)
        return _like(values, np.where((low < values) & (values < high), density, 0.0))

    def ppf(self, probability: Any) -> Any:
        return self._quantile("probability", probability, 1.0)

    def critical_value(self, alpha: Any) -> Any:
        """The statistic whose p-value is alpha."""
        return self._quantile("alpha", alpha, self._sign)

    def critical_value_se(self, alpha: Any) -> Any:
        """The Monte Carlo standard error of `critical_value`."""
        density, level = self.pdf(self.critical_value(alpha)), finite_numbers("alpha", alpha)
        return (level * (1 - level) / self.replications) ** 0.5 / density

    def critical_values(self, levels: Iterable[float] | float = DEFAULT_LEVELS) -> dict[float, float]:
        if levels is DEFAULT_LEVELS:
            return dict(self._usual_critical_values)
        several = isinstance(levels, Iterable) and not isinstance(levels, str)
        alphas = np.ravel(finite_numbers("levels", list(levels) if several else levels))  # type: ignore[arg-type]
        return dict(zip(alphas.tolist(), self._quantile("levels", alphas, self._sign).tolist(), strict=True))

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON types, from which a client rebuilds this distribution exactly."""
        return {
            **provenance(self),
            **self._as_quantiles(),
            "quantile_se": self.critical_value_se(0.5 + self._sign * (self._curve.levels - 0.5)).tolist(),
        }

    def _as_quantiles(self) -> dict[str, list[float]]:
        return {"levels": self._curve.levels.tolist(), "quantiles": self._curve.quantiles.tolist()}

    @cached_property
    def _usual_critical_values(self) -> dict[float, float]:
        return self.critical_values(list(DEFAULT_LEVELS))

    def _judged(self, statistic: Any) -> Any:
        by_magnitude = TESTS[self._spec.test].statistic.by_magnitude
        return abs(finite_numbers("statistic", statistic)) if by_magnitude else statistic

    def _probability(self, statistic: Any, sign: float) -> Any:
        statistic = finite_numbers("statistic", statistic)
        if type(statistic) is float:
            return 0.5 * math.erfc(-sign * _ROOT_HALF * self._curve.score(statistic))
        scores = self._curve.scores(statistic)
        scores *= sign
        return normal_cdf(scores)

    def _quantile(self, field: str, probability: Any, sign: float) -> Any:
        levels = finite_numbers(field, probability)
        flat = np.ravel(levels)
        # The curve ends a little further out.
        if (outside := flat[(flat <= 1e-280) | (flat >= 1)]).size:
            raise InputError(field, float(outside[0]), "a probability above 1e-280 and below 1, such as 0.05")
        return _like(levels, self._curve.statistics(sign * probit(flat)).reshape(np.shape(levels)))


def provenance(null: Distribution) -> dict[str, Any]:
    """What every answer says about the distribution behind it."""
    return {
        "test": null.test,
        **null.options,
        **({"simulated": null.simulated} if null.simulated else {}),
        "rejects": null.rejects,
        "source": null.source,
        "replications": null.replications,
        "seed": null.seed,
        "table_version": null.table_version,
    }


def from_dict(spec: Specification, fields: Mapping[str, Any]) -> Distribution:
    """The inverse of `Distribution.to_dict`."""
    levels, quantiles = (np.array(fields[name], dtype=np.float64) for name in ("levels", "quantiles"))
    curve = Curve(levels, quantiles, positive=TESTS[spec.test].statistic.positive)
    return Distribution(
        spec, curve, **{name: fields[name] for name in ("replications", "source", "table_version", "seed")}
    )


def finite_numbers(field: str, value: object) -> Any:
    """A finite float, or an array of them."""
    if type(value) is float and math.isfinite(value):
        return value
    allowed = "a finite number, or an array of them"
    if hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray):  # numpy.ma is slow to import
        value = np.ma.filled(value.astype(np.float64), np.nan)
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(field, value, allowed) from None
    if array.ndim == 0:
        number = as_number(array.item())
        if not math.isfinite(number):
            raise InputError(field, value, allowed)
        return number
    if array.dtype.kind not in "iuf":
        raise InputError(field, value, allowed)
    if not (finite := np.isfinite(array)).all():
        index = int(np.argmin(finite))
        bad = float(array.flat[index])
        raise InputError(field, bad, allowed, problem=f"{field} is {bad} at position {index + 1}")
    return array.astype(np.float64, copy=False)


def _like(argument: object, result: Any) -> Any:
    return float(result) if type(argument) is float else result
