"""What a test on a series returns, and how it reads."""

from __future__ import annotations

import html
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from cvgen.core.arrays import Floats
from cvgen.core.options import SHARED_OPTIONS
from cvgen.core.specification import Specification
from cvgen.core.text import describe_critical_values, describe_pvalue, format_pvalue, printable
from cvgen.families.registry import OPTIONS
from cvgen.inference.family_fields import FamilyFields
from cvgen.tables.distribution import Distribution, Source

_FAMILY_OPTIONS = tuple(name for name in OPTIONS if name not in SHARED_OPTIONS)
# Options that the printout words together with what their search chose.
_DESCRIBED = ("nobs", "trend", "lags", "max_lags", "frequency", "max_frequency", "break_at")


class Break(NamedTuple):
    """A break, in the user's own labels."""

    last_of_old: str
    first_of_new: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(FamilyFields):
    """A test on one series. An option that the test does not take is None.

    `pvalue` allows for every search that was run. `pvalue_fixed` is the conventional one, which treats
    the chosen lags and frequency as given; with no such search the two are equal.
    """

    test: str
    title: str
    name: str | None
    statistic: float
    pvalue: float
    pvalue_se: float
    pvalue_fixed: float | None
    critical_values: dict[float, float]
    rejects: Literal["low", "high"]
    null_hypothesis: str
    alternative: str

    nobs: int
    nobs_used: int
    # The test as it was asked for, with its defaults: `cvgen.distribution(test, **options)` looks it up.
    options: Mapping[str, Any] = field(default_factory=dict)
    trend: str
    lags: int
    lag_rule: str | None
    max_lags: int | None
    frequency: int | float | str | None
    max_frequency: int | None  # set when the frequency was searched for
    break_in: str | None
    # The last observation of the old regime, counted from 1; a pair for two breaks.
    break_at: int | tuple[int, ...] | None
    break_dates: tuple[Break, ...]
    break_searched: bool
    breaks: int | None
    shift: str | None
    trim: float | None

    source: Source
    extrapolated: bool
    table_version: str
    notes: tuple[str, ...]
    # What only some tests report, such as `c_bar`; each entry is also an attribute.
    details: Mapping[str, Any]
    f_test: Result | None = None
    fitted_trend: Floats | None = field(default=None, compare=False)
    null: Distribution = field(compare=False)

    if not TYPE_CHECKING:  # or a misspelt name would pass; FamilyFields lists the true ones

        def __getattr__(self, name: str) -> Any:
            if name in self.__dict__.get("details", ()):
                return self.__dict__["details"][name]
            if name in _FAMILY_OPTIONS:
                return self.options.get(name)
            raise AttributeError(f"this result has no {name!r}")

    def decision(self, alpha: float = 0.05) -> str:
        """The conclusion in plain words."""
        self.null.critical_value(alpha)  # checks alpha
        level = f"{100 * alpha:g}%"
        if self.pvalue <= alpha:
            return f"Reject the null at {level}: the evidence is that {self.alternative}."
        return f"Do not reject the null at {level}: the data are consistent with it."

    def to_dict(self) -> dict[str, Any]:
        """Every field but `null`, in types that JSON can carry."""
        plain = {member.name: getattr(self, member.name) for member in fields(self) if member.name != "null"}
        return plain | {
            **{name: self.options.get(name) for name in _FAMILY_OPTIONS},
            "options": dict(self.options),
            "critical_values": {str(level): value for level, value in self.critical_values.items()},
            "break_at": list(self.break_at) if isinstance(self.break_at, tuple) else self.break_at,
            "break_dates": [date._asdict() for date in self.break_dates],
            "notes": list(self.notes),
            "details": json.loads(json.dumps(dict(self.details))),  # keys become text
            "f_test": self.f_test and self.f_test.to_dict(),
            "fitted_trend": None if self.fitted_trend is None else self.fitted_trend.tolist(),
            "decision": self.decision(),
        }

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(len(label) for label, _ in rows)
        lines = [self._heading(), *(f"  {label:<{width}}  {value}" for label, value in rows), self.decision()]
        return "\n".join(printable(line) for line in [*lines, *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        cell = '<tr><th style="text-align:left">{}</th><td style="text-align:left">{}</td></tr>'
        rows = [*self._rows(), ("Decision", self.decision()), *(("Note", note) for note in self.notes)]
        body = "".join(cell.format(label, html.escape(value)) for label, value in rows)
        return f"<table><caption>{html.escape(self._heading())}</caption>{body}</table>"

    def _heading(self) -> str:
        return self.title if self.name is None else f"{self.title}: {self.name}"

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            ("Null hypothesis", self.null_hypothesis),
            ("Rejects for", f"{self.rejects} values"),
            ("Statistic", f"{self.statistic:.4f}"),
            ("p-value", describe_pvalue(self.pvalue, self.pvalue_se, self.extrapolated)),
        ]
        if self.pvalue_fixed is not None and self.pvalue_fixed != self.pvalue:
            rows.append(("p ignoring the search", format_pvalue(self.pvalue_fixed)))
        rows.append(("Critical values", describe_critical_values(self.critical_values)))
        rows.append(("Observations", f"{self.nobs}, of which the regression uses {self.nobs_used}"))
        rows += self._option_rows()
        rows += [
            (name, f"{value:g}") for name, value in self.details.items() if isinstance(value, int | float)
        ]
        if self.f_test is not None:
            label = "max F" if self.f_test.max_frequency else "F"
            text = f"{label} = {self.f_test.statistic:.4f}, p = {format_pvalue(self.f_test.pvalue)}"
            rows.append(("Fourier terms", text))
        return [*rows, ("Source", f"{self.source}, tables {self.table_version}")]

    def _option_rows(self) -> list[tuple[str, str]]:
        lags = str(self.lags)
        if self.lag_rule is not None:
            lags += f" ({self.lag_rule}{'' if self.max_lags is None else f', from 0 to {self.max_lags}'})"
        searched = f" (least SSR, from 1 to {self.max_frequency})" if self.max_frequency else ""
        options = [
            ("Trend", self.trend),
            ("Lags", lags),
            ("Frequency", self.frequency and f"{self.frequency}{searched}"),
            *((OPTIONS[name].label, value) for name, value in self.options.items() if name not in _DESCRIBED),
        ]
        how = "estimated" if self.break_searched else "given"
        options += [
            ("Break", f"old regime ends {old}, new one starts {new} ({how})") for old, new in self.break_dates
        ]
        return [(label, str(value)) for label, value in options if value is not None]


def option_fields(spec: Specification) -> dict[str, Any]:
    """The options that are also fields of a Result."""
    options = spec.options()
    return {member.name: options.get(member.name) for member in fields(Result) if member.name in OPTIONS}
