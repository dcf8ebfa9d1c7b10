"""The two steps that lead to a result: a statistic computed on data, and its judgement by a null."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cvgen.core.arrays import Floats, Integers
from cvgen.core.null_options import Errors
from cvgen.core.outcome import Outcome
from cvgen.core.series import Series, System
from cvgen.core.specification import Specification
from cvgen.results.distribution import Distribution


@dataclass(frozen=True, eq=False)
class Trial:
    """A test as it was run on data, and what came out. `asked` are the options as the user gave them."""

    data: Series
    asked: Mapping[str, Any]
    spec: Specification
    outcome: Outcome
    # Of a panel's unit, as places in the panel's calendar. All units' draws share one sign a date.
    dates: Integers | None = None

    @property
    def values(self) -> Floats:
        return self.data.values

    @property
    def names(self) -> tuple[str, ...]:
        return self.data.names if isinstance(self.data, System) else ()


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """The null that decides, and what is to be said beside it."""

    null: Distribution
    errors: Errors
    pvalue_gaussian: float | None
    pvalue_fixed: float | None
    table_version: str
    error_model: str | None = None
    doubtful: bool | None = None
    notes: tuple[str, ...] = ()
    # Of a fitted null: the statistics in the order drawn, and the source of their series.
    draws: Floats | None = None
    source: Any = None
