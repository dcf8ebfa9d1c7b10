"""One fully resolved null distribution: a test, a sample size and every option."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from typing import Any

AUTO = "auto"
_FIXED_COLUMNS = ("exog", "restricted", "step_at", "impulse_at")


@dataclass(frozen=True, slots=True)
class Specification:
    """Built by `validation.specify`, which checks it. An option that does not apply is None."""

    test: str
    nobs: int | float  # a float only when infinite
    trend: str = ""  # empty where the option `case` sets the deterministic terms
    lags: int | str = 0
    max_lags: int | None = None
    frequency: int | float | str | None = None
    max_frequency: int | None = None
    break_in: str | None = None
    break_at: int | str | tuple[int, ...] | None = None
    break_fraction: float | None = None  # stands in for break_at when nobs is infinite
    breaks: int | None = None
    trim: float | None = None
    # Names and values of the options that the test's family declares.
    family_options: tuple[tuple[str, Any], ...] = ()

    @property
    def asymptotic(self) -> bool:
        return self.nobs == math.inf

    @property
    def length(self) -> int:
        """T, for code that only ever sees finite samples."""
        return int(self.nobs)

    @property
    def top_lag(self) -> int:
        """The longest lag that is fitted: the fixed one, or the end of the search."""
        return self.lags if isinstance(self.lags, int) else self.max_lags or 0

    @property
    def known_fraction(self) -> float | None:
        """The share of the sample before a break whose date was given."""
        return self.break_at / self.nobs if isinstance(self.break_at, int) else self.break_fraction

    @property
    def has_constant(self) -> bool:
        """Whether the statistic is the same after adding a constant to the data."""
        return self.trend != "n" and self.option("case") != 1

    @property
    def variables(self) -> int:
        """The number of series that the test takes: its variables for each of its units."""
        each = int(self.option("variables") or 1) + int(self.option("weakly_exogenous") or 0)
        return each * int(self.option("units") or 1)

    @property
    def known_breaks(self) -> tuple[int, ...]:
        """The dates of a test that takes a list of them."""
        return self.break_at if isinstance(self.break_at, tuple) else ()

    @property
    def has_fixed_columns(self) -> bool:
        """Whether the null depends on terms of the user's own, which suit this T alone."""
        return bool(self.known_breaks) or any(name in _FIXED_COLUMNS for name, _ in self.family_options)

    def without_fixed_columns(self) -> Specification:
        kept = tuple(pair for pair in self.family_options if pair[0] not in _FIXED_COLUMNS)
        return replace(self, break_at=None if self.known_breaks else self.break_at, family_options=kept)

    @property
    def is_panel(self) -> bool:
        return self.option("units") is not None

    def option(self, name: str) -> Any:
        """One of the family's own options, or None where it does not apply."""
        return next((value for known, value in self.family_options if known == name), None)

    def options_at_length(self, nobs: int) -> dict[str, Any]:
        """The same options at another T, where a known break keeps its share of the sample."""
        options = self.options() | {"nobs": nobs}
        if self.known_fraction is not None:
            options |= {"break_at": None, "break_fraction": self.known_fraction}
        return options

    def options(self) -> dict[str, Any]:
        """Keyword arguments that specify this again, in types that JSON can carry."""
        values = {name: getattr(self, name) for name in _OPTION_NAMES} | dict(self.family_options)
        if self.asymptotic:
            values["nobs"] = "inf"
        return {name: value for name, value in values.items() if value not in (None, "")}

    def __str__(self) -> str:
        return f"{self.test} ({', '.join(f'{name}={value}' for name, value in self.options().items())})"


_OPTION_NAMES = tuple(
    field.name for field in fields(Specification) if field.name not in ("test", "family_options")
)
