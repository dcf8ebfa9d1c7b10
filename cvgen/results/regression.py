"""The regression behind a result, in the user's units."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.core.text_tables import Table, figure
from cvgen.numerics.design import CONSTANT, with_members
from cvgen.numerics.regression import triangular_factor
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit


@dataclass(frozen=True, eq=False, repr=False)
class Regression(Exhibited):
    """Least squares at the chosen lags, frequency and dates, with time counted as t = 1..T.

    The standard errors are the usual ones, so ratios to them are not Student's t under a unit root.
    The residuals are for the last `len(residuals)` observations.
    """

    dependent: str
    names: tuple[str, ...]
    coefficients: Floats
    standard_errors: Floats
    residuals: Floats
    # Its product with its own transpose is the coefficients' covariance matrix.
    _root: Floats = field(default_factory=lambda: np.empty((0, 0)))

    @property
    def t_ratios(self) -> Floats:
        """Each coefficient over its standard error."""
        with np.errstate(invalid="ignore"):
            return self.coefficients / self.standard_errors

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry."""
        numbers = {
            name: [value if math.isfinite(value) else None for value in getattr(self, name).tolist()]
            for name in ("coefficients", "standard_errors", "t_ratios")
        }
        return {
            "dependent": self.dependent,
            "names": list(self.names),
            **numbers,
            "residuals": self.residuals.tolist(),
        }

    def _table(self) -> Table:
        figures = zip(self.names, self.coefficients, self.standard_errors, self.t_ratios, strict=True)
        rows = [
            (name, figure(value, ".5g"), figure(error, ".4g"), figure(ratio, ".3f"))
            for name, value, error, ratio in figures
        ]
        title = f"Regression of {self.dependent}, {len(self.residuals)} rows"
        keys = ("term", "coefficient", "standard_error", "t_ratio")
        return Table(("term", "coefficient", "s.e.", "t ratio"), rows, title, keys=keys)

    def _exhibit(self) -> Exhibit:
        table = self._table()
        return Exhibit(title=table.title, table=replace(table, title=""), method="Ordinary least squares.")


def regression_of(
    values: Floats, spec: Specification, outcome: Outcome, members: tuple[str, ...] = ()
) -> Regression:
    """`members` are the names of several series."""
    # A power of two scales without rounding, and keeps the squares of any units finite.
    exponent = math.frexp(np.abs(values).max())[1]
    build = TESTS[spec.test].statistic.design
    assert build is not None
    design = build(np.ldexp(values, -exponent), spec, outcome)
    coefficients, root, residuals = _least_squares(design)
    to_units = np.array([exponent * (1 - column.power) for column in design.columns.values()])
    with np.errstate(over="ignore"):  # a cube's coefficient can, in extreme units
        figures = np.ldexp(coefficients, to_units), np.ldexp(np.linalg.norm(root, axis=1), to_units)
        root = np.ldexp(root, to_units[:, None])
    explains, *names = (with_members(name, members) for name in (design.explains, *design.columns))
    return Regression(explains, tuple(names), *figures, np.ldexp(residuals, exponent), root)


def _least_squares(design: Design) -> tuple[Floats, Floats, Floats]:
    """Columns are centred where there is a constant, so that a high level costs no digits."""
    columns = [*(column.values for column in design.columns.values()), design.dependent]
    means, rows = np.zeros(len(columns)), len(design.dependent)
    if next(iter(design.columns)) == CONSTANT:
        means[1:] = [values.mean() for values in columns[1:]]
    factor = triangular_factor(
        lambda span: np.column_stack([values[span] for values in columns]) - means, rows
    )
    inverse = np.linalg.inv(factor[:-1, :-1])
    coefficients = inverse @ factor[:-1, -1]
    residuals = design.dependent - means[-1]
    for values, mean, coefficient in zip(columns, means, coefficients, strict=False):
        residuals -= (values - mean) * coefficient
    coefficients[0] += means[-1] - means[:-1] @ coefficients
    inverse[0] -= means[:-1] @ inverse
    spread = abs(factor[-1, -1]) / math.sqrt(rows - len(coefficients))
    return coefficients, spread * inverse, residuals
