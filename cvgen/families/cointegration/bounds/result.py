"""The bounds tests' result: three statistics at two bounds, and the long-run relation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from cvgen.core.text_tables import Table
from cvgen.numerics.design import CONSTANT, LEVEL
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.regression import Regression
from cvgen.results.result import Result, statistics_table

_LABELS = {"bounds-f": "F", "bounds-t": "t", "bounds-fx": "F of x"}
_RESTRICTED = {2: CONSTANT, 4: "trend"}


@dataclass(frozen=True, kw_only=True, repr=False)
class AdlResult(Result):
    """A test in a regression where each series has its own lags."""

    def _lags_in_words(self) -> str:
        return ", ".join(map(str, self.details["lags_of_each"]))

    def _lags_in_prose(self) -> str:
        return f"({self._lags_in_words()})"

    def _option_rows(self) -> list[tuple[str, str]]:
        """The line for the lags has each series' own."""
        return [row for row in super()._option_rows() if row[0] not in ("Lags of x", "Bound")]


@dataclass(frozen=True, kw_only=True, repr=False)
class BoundsResult(AdlResult):
    """`pvalue` and `critical_values` are the I(1) bound's.

    The F test's result holds `t_test`, for y's lagged level, and `x_test`, the F for those of x alone.
    """

    pvalue_i0: float
    critical_values_i0: dict[float, float]
    t_test: BoundsResult | None = None
    x_test: BoundsResult | None = None

    @cached_property
    def long_run(self) -> Regression:
        """The relation among the levels, with standard errors by the delta method.

        It has the constant in case 2 and the trend in case 4. It means something only if the tests reject.
        """
        assert self._trial is not None
        fit, values = self.regression, self._trial.values
        first = fit.names.index(f"{LEVEL} of {self.names[0]}")
        terms = [name for name in [_RESTRICTED.get(self.options["case"])] if name]
        places = [*range(first + 1, first + len(self.names)), *map(fit.names.index, terms)]
        adjustment = fit.coefficients[first]
        slopes = -fit.coefficients[places] / adjustment
        root = -(fit._root[places] + np.outer(slopes, fit._root[first])) / adjustment
        time = np.arange(1.0, self.nobs + 1)
        columns = np.array([*values[1:], *(time ** (name != CONSTANT) for name in terms)])
        errors = np.hypot.reduce(root, axis=1)
        return Regression(
            self.names[0], (*self.names[1:], *terms), slopes, errors, values[0] - slopes @ columns
        )

    def decision(self, alpha: float = 0.05) -> str:
        usual, level = super().decision(alpha), f"{100 * alpha:g}%"
        if self.pvalue_i0 <= alpha < self.pvalue:
            return f"Inconclusive at {level}: the null is rejected if x is I(0), but not if it is I(1)."
        if self.t_test is not None and self.pvalue <= alpha < self.t_test.pvalue:
            return f"Inconclusive at {level}: F rejects the null, but a level relation needs t to reject too."
        if self.x_test is not None and self.pvalue <= alpha < self.x_test.pvalue:
            return (
                f"Inconclusive at {level}: F and t reject the null, but the F of x does not, "
                "so y may be stationary by itself."
            )
        return usual

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry."""
        return super().to_dict() | {"long_run": self.long_run.to_dict()}

    def _exhibit(self) -> Exhibit:
        whole = replace(self, title="Pesaran-Shin-Smith bounds") if self.t_test else self
        return super(BoundsResult, whole)._exhibit()

    def _references(self) -> tuple[str, ...]:
        return (*super()._references(), *(self.x_test._references() if self.x_test else ()))

    def _readout(self, *, alone: bool) -> list[Fact]:
        tails = "high values of F, and low values of t" if self.t_test else f"{self.rejects} values"
        return [*super()._readout(alone=alone), Fact("Rejects for", tails)]

    def _statistics(self) -> Table:
        rows = []
        for one in filter(None, (self, self.t_test, self.x_test)):
            lower = replace(
                one, pvalue=one.pvalue_i0, critical_values=one.critical_values_i0, pvalue_gaussian=None
            )
            rows += [
                (f"{_LABELS[one.test]}, if x is I(0)", lower),
                (f"{_LABELS[one.test]}, if x is I(1)", one),
            ]
        return statistics_table(rows)

    def _further_tables(self) -> list[Table]:
        title = f"Long-run coefficients for {self.names[0]}, if there is a level relation"
        return [replace(self.long_run._table(), title=title), *super()._further_tables()]
