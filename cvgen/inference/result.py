"""What a test on a series returns, and how it reads."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from cvgen.core.arrays import Floats
from cvgen.core.errors import CvgenError, InputError
from cvgen.core.options import SHARED_OPTIONS
from cvgen.core.series import Series, transformed_name
from cvgen.core.specification import Specification
from cvgen.core.text import (
    describe_critical_values,
    describe_decision,
    describe_pvalue,
    format_pvalue,
    p_equals,
)
from cvgen.families.registry import OPTIONS
from cvgen.inference.episode_plot import plot_episodes
from cvgen.inference.family_fields import FamilyFields
from cvgen.inference.lookup_json import by_level
from cvgen.inference.null_options import Errors
from cvgen.inference.null_sources import Trial
from cvgen.inference.printout import as_html, as_text
from cvgen.inference.regression import Regression, regression_of
from cvgen.numerics.design import LAGGED_DIFFERENCE
from cvgen.tables.distribution import Distribution, Source

_FAMILY_OPTIONS = tuple(name for name in OPTIONS if name not in SHARED_OPTIONS)
# Options that the printout words together with what their search chose.
_DESCRIBED = ("nobs", "trend", "lags", "max_lags", "frequency", "max_frequency", "break_at")
_MOST_TERMS_SHOWN = 7


class Break(NamedTuple):
    """A break, in the user's own labels."""

    last_of_old: str
    first_of_new: str


class Episode(NamedTuple):
    """A run of dates at which a bubble test's path lies above its critical sequence.

    `start`, `end` and `peak` are the user's own labels, and `start_at` and `end_at` positions from 1.
    """

    start: str
    end: str
    peak: str
    start_at: int
    end_at: int
    duration: int
    ongoing: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(FamilyFields):
    """A test on one series. An option that the test does not take is None.

    `pvalue` allows for every search that was run. `pvalue_fixed` is the conventional one, which treats
    the chosen lags and frequency as given; with no such search the two are equal.

    With `errors="fitted"`, `pvalue`, `critical_values` and `null` are the bootstrap's. `pvalue_gaussian` and
    `pvalue_fixed` then come from the tables, and are None where the tables have nothing ready.
    """

    test: str
    title: str
    name: str | None
    names: tuple[str, ...] = ()  # of several series, y first
    transformations: tuple[str, ...] = ()  # "log" and "diff", in the order taken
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
    trend: str | None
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
    errors: Errors = "gaussian"
    error_model: str | None = None
    # With Gaussian errors: whether the series contradicts them in a way that matters to this test.
    errors_doubtful: bool | None = None
    pvalue_gaussian: float | None = None
    notes: tuple[str, ...]
    # What only some tests report, such as `c_bar`; each entry is also an attribute.
    details: Mapping[str, Any]
    f_test: Result | None = None
    # For a bounds test, whose `pvalue` and `critical_values` are the I(1) bound's.
    pvalue_i0: float | None = None
    critical_values_i0: dict[float, float] | None = None
    t_test: Result | None = None
    # By name: HEGY's other statistics, or the own tests of a panel's units.
    parts: Mapping[str, Result] = field(default_factory=dict)
    episodes: tuple[Episode, ...] = ()
    # What the parts or the episodes show, as labelled lines of text.
    findings: tuple[tuple[str, str], ...] = ()
    fitted_trend: Floats | None = field(default=None, compare=False)
    null: Distribution = field(compare=False)
    _trial: Trial | None = field(default=None, compare=False)
    _dated_series: Series | None = field(default=None, compare=False)  # a bubble test's

    if not TYPE_CHECKING:  # or a misspelt name would pass; FamilyFields lists the true ones

        def __getattr__(self, name: str) -> Any:
            if name in self.__dict__.get("details", ()):
                return self.__dict__["details"][name]
            if name in _FAMILY_OPTIONS:
                return self.options.get(name)
            raise AttributeError(f"this result has no {name!r}")

    @cached_property
    def regression(self) -> Regression:
        """The test's final regression: names, coefficients, standard errors and residuals."""
        if self._trial is None:
            raise CvgenError("this result was not made from one regression; a panel's are in its parts")
        trial = self._trial
        return regression_of(trial.values, trial.spec, trial.outcome, trial.names)

    @property
    def replications(self) -> int:
        """Behind the p-value; for a surface, those that one simulation would need to be as precise."""
        return self.null.replications

    @property
    def seed(self) -> int:
        return self.null.seed

    def decision(self, alpha: float = 0.05) -> str:
        """The conclusion in plain words."""
        self.null.critical_value(alpha)  # checks alpha, and that a bootstrap can reach it
        level = f"{100 * alpha:g}%"
        if self.pvalue_i0 is not None and self.pvalue_i0 <= alpha < self.pvalue:
            return f"Inconclusive at {level}: the null is rejected if x is I(0), but not if it is I(1)."
        if self.t_test is not None and self.pvalue <= alpha < self.t_test.pvalue:
            return f"Inconclusive at {level}: F rejects the null, but a level relation needs t to reject too."
        return describe_decision(self.pvalue, alpha, self.alternative)

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """For a bubble test, draw the series, its episodes, and the path against the critical sequence.

        Saves the figure if there is a `path`, and returns the two matplotlib axes.
        """
        if self._dated_series is None:
            raise InputError(
                "test", self.test, "sadf or gsadf for a plot; a report has plots for other tests"
            )
        spans = [(episode.start_at, episode.end_at) for episode in self.episodes]
        return plot_episodes(self.title, self._dated_series, self.details, spans, path)

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry. `null` is there for a bootstrap or a panel, which look-ups lack."""
        plain = {member.name: getattr(self, member.name) for member in fields(self) if member.name[0] != "_"}
        return plain | {
            "null": self.null._as_quantiles() if self.errors == "fitted" or self.units else None,
            "replications": self.replications,
            "seed": self.seed,
            "regression": self._trial and self.regression.to_dict(),
            **{name: getattr(self, name) for name in _FAMILY_OPTIONS},
            "options": dict(self.options),
            "critical_values": by_level(self.critical_values),
            "break_at": list(self.break_at) if isinstance(self.break_at, tuple) else self.break_at,
            "break_dates": [date._asdict() for date in self.break_dates],
            "parts": {name: part.to_dict() for name, part in self.parts.items()},
            "episodes": [episode._asdict() for episode in self.episodes],
            "findings": [list(row) for row in self.findings],
            "names": list(self.names),
            "t_test": self.t_test and self.t_test.to_dict(),
            "critical_values_i0": self.critical_values_i0 and by_level(self.critical_values_i0),
            "transformations": list(self.transformations),
            "notes": list(self.notes),
            "details": json.loads(json.dumps(dict(self.details))),  # keys become text
            "f_test": self.f_test and self.f_test.to_dict(),
            "fitted_trend": None if self.fitted_trend is None else self.fitted_trend.tolist(),
            "decision": self.decision(),
        }

    def __repr__(self) -> str:
        return as_text(self._heading(), self._rows(), self.decision(), self.notes)

    def _repr_html_(self) -> str:
        return as_html(self._heading(), self._rows(), self.decision(), self.notes)

    def _heading(self) -> str:
        if self.name is None:
            return self.title
        return f"{self.title}: {transformed_name(self.name, self.transformations)}"

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            ("Null hypothesis", self.null_hypothesis),
            ("Rejects for", f"{self.rejects} values"),
            ("Statistic", f"{self.statistic:.4f}"),
            ("p-value", describe_pvalue(self.pvalue, self.pvalue_se, self.extrapolated)),
        ]
        fitted = self.errors == "fitted"
        if fitted and self.pvalue_gaussian is not None:
            rows.append(("p with Gaussian errors", format_pvalue(self.pvalue_gaussian)))
        if self.pvalue_fixed is not None and self.pvalue_fixed != self.pvalue_gaussian:
            rows.append(("p ignoring the search", format_pvalue(self.pvalue_fixed) + " (Gaussian)" * fitted))
        rows.append(("Critical values", describe_critical_values(self.critical_values)))
        rows += self._bound_rows()
        used = "" if self.units else f", of which the regression uses {self.nobs_used}"
        rows.append(("Observations", f"{self.nobs}{used}"))
        rows += self._option_rows()
        rows += [
            (name, f"{value:g}")
            for name, value in self.details.items()
            if isinstance(value, int | float) and name not in ("path_start", "min_window")
        ]
        if self.f_test is not None:
            label = "max F" if self.f_test.max_frequency else "F"
            text = f"{label} = {self.f_test.statistic:.4f}, {p_equals(self.f_test.pvalue)}"
            rows.append(("Fourier terms", text))
        if self.findings:
            rows += self.findings
        elif self._trial is not None:
            rows += self._regression_rows()
        if not fitted:
            return [*rows, ("Source", f"{self.source}, tables {self.table_version}")]
        source = f"{self.source}, {self.replications:,} draws, seed {self.seed}"
        return [*rows, ("Fitted null", str(self.error_model)), ("Source", source)]

    def _bound_rows(self) -> list[tuple[str, str]]:
        if self.pvalue_i0 is None:
            return []
        critical = describe_critical_values(self.critical_values_i0 or {})
        rows = [("If x is I(0)", f"{p_equals(self.pvalue_i0)}; critical values {critical}")]
        if (t := self.t_test) is not None:
            both = f"{p_equals(t.pvalue)}, or {format_pvalue(t.pvalue_i0 or 0)} if x is I(0)"
            rows.append(("Bounds t", f"{t.statistic:.4f}, {both}"))
        return rows

    def _option_rows(self) -> list[tuple[str, str]]:
        lags = ", ".join(map(str, self.details.get("lags_of_each", [self.lags])))
        if self.lag_rule is not None:
            lags = "up to " * bool(self.units) + lags
            lags += f" ({self.lag_rule}{'' if self.max_lags is None else f', from 0 to {self.max_lags}'})"
        searched = f" (least SSR, from 1 to {self.max_frequency})" if self.max_frequency else ""
        options = [
            ("Trend", self.trend),
            ("Lags", lags),
            ("Frequency", self.frequency and f"{self.frequency}{searched}"),
            *(
                (OPTIONS[name].label, self.details.get(name, value))
                for name, value in self.options.items()
                if name not in _DESCRIBED and (name, value) != ("lag_search", "once")
            ),
        ]
        how = "estimated" if self.break_searched else "given"
        options += [
            ("Break", f"old regime ends {old}, new one starts {new} ({how})") for old, new in self.break_dates
        ]
        return [(label, str(value)) for label, value in options if value is not None]

    def _regression_rows(self) -> list[tuple[str, str]]:
        """The lags' coefficients would crowd out the rest."""
        fit = self.regression
        terms = [
            f"{name} {value:.5g} (s.e. {error:.4g})"
            for name, value, error in zip(fit.names, fit.coefficients, fit.standard_errors, strict=True)
            if LAGGED_DIFFERENCE not in name
        ][:_MOST_TERMS_SHOWN]
        if len(terms) < len(fit.names):
            terms.append(f"and {len(fit.names) - len(terms)} more in `regression`")
        return [("" if row else "Regression", term) for row, term in enumerate(terms)]


def option_fields(spec: Specification) -> dict[str, Any]:
    """The options that are also fields of a Result."""
    options = spec.options()
    return {member.name: options.get(member.name) for member in fields(Result) if member.name in OPTIONS}
