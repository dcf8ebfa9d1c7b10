"""What a test on a series returns, and how it reads."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from cvgen.core.errors import CvgenError, InputError
from cvgen.core.notes import as_note
from cvgen.core.null_options import Errors
from cvgen.core.options import SHARED_OPTIONS
from cvgen.core.parsing import listed
from cvgen.core.registry import TESTS
from cvgen.core.series import transformed_name
from cvgen.core.text import (
    describe_critical_values,
    describe_decision,
    describe_pvalue,
    format_pvalue,
)
from cvgen.core.text_tables import Table, figure, p_figure
from cvgen.numerics.design import LAGGED_DIFFERENCE
from cvgen.results import methods
from cvgen.results.distribution import Distribution, Source
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.regression import Regression, regression_of
from cvgen.results.released import EMPTY_FIELDS, OPTIONS_OF_ANY_TEST
from cvgen.results.trial import Trial

_Kind = TypeVar("_Kind", bound="Result")
# Options that the printout words together with what their search chose.
_DESCRIBED = ("nobs", "trend", "lags", "max_lags", "frequency", "max_frequency", "break_at")
_MOST_TERMS_SHOWN = 12


class Break(NamedTuple):
    """A break, in the user's own labels."""

    last_of_old: str
    first_of_new: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Exhibited):
    """A test's statistic and its p-value. An option that the test does not take is None.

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
    trim: float | None
    # The dates and names of the user's own terms, by option, such as {"step_at": ("1974Q1",)}.
    further_terms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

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
    # Further tests by name, such as those of a panel's units.
    parts: Mapping[str, Result] = field(default_factory=dict)
    # What the test's procedure found besides, as labelled lines of text.
    findings: tuple[tuple[str, str], ...] = ()
    null: Distribution = field(compare=False)
    _trial: Trial | None = field(default=None, compare=False)

    if not TYPE_CHECKING:  # or a misspelt name would pass; each routine's own result type has the true ones

        def __getattr__(self, name: str) -> Any:
            if name in self.__dict__.get("details", ()):
                return self.details[name]
            if "test" in self.__dict__ and name in self._own_options:
                return self.options.get(name)
            if name in EMPTY_FIELDS:
                return EMPTY_FIELDS[name]
            if name == "plot":
                return self._refuse_plot
            raise AttributeError(f"this result has no {name!r}")

    @property
    def _own_options(self) -> list[str]:
        names = dict.fromkeys([*OPTIONS_OF_ANY_TEST, *TESTS[self.test].accepted])
        return [name for name in names if name not in SHARED_OPTIONS]

    def _refuse_plot(self, path: object = None) -> None:
        raise InputError("test", self.test, "sadf or gsadf for a plot; a report has plots for other tests")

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
        return describe_decision(self.pvalue, alpha, self.alternative)

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry. `null` is there for a bootstrap or a panel, which look-ups lack."""
        plain = {member.name: getattr(self, member.name) for member in fields(self) if member.name[0] != "_"}
        is_panel = TESTS[self.test].data.several_units
        answer: dict[str, Any] = _as_json(
            EMPTY_FIELDS
            | plain
            | {name: getattr(self, name) for name in self._own_options}
            | {
                "null": self.null._as_quantiles() if self.errors == "fitted" or is_panel else None,
                "replications": self.replications,
                "seed": self.seed,
                "regression": self._trial and self.regression,
                "note_codes": [as_note(note).code for note in self.notes],
                "decision": self.decision(),
            }
        )
        return answer

    def _exhibit(self) -> Exhibit:
        table = self._statistics()
        return Exhibit(
            title=self._heading(),
            table=table,
            facts=[*self._readout(alone=len(table.rows) == 1), *(Fact(*row) for row in self._rows())],
            further=self._further_tables(),
            conclusion=self.decision(),
            notes=self.notes,
            method=self._method(),
            references=self._references(),
        )

    def _references(self) -> tuple[str, ...]:
        return TESTS[self.test].about.references

    def _heading(self) -> str:
        if self.name is None:
            return self.title
        return f"{self.title}: {transformed_name(self.name, self.transformations)}"

    def _statistics(self) -> Table:
        """The main table. A family with several statistics gives each a row, by `statistics_table`."""
        return statistics_table([(self.title, self)])

    def _readout(self, *, alone: bool) -> list[Fact]:
        """A lone statistic reads better on a screen as labelled lines than as a table of one row."""
        null = Fact("Null hypothesis", self.null_hypothesis)
        if not alone:
            return [null]
        rows = [
            ("Statistic", f"{self.statistic:.4f}"),
            ("p-value", describe_pvalue(self.pvalue, self.pvalue_se, self.extrapolated)),
        ]
        fitted = self.errors == "fitted"
        if fitted and self.pvalue_gaussian is not None:
            rows.append(("p with Gaussian errors", format_pvalue(self.pvalue_gaussian)))
        if self.pvalue_fixed is not None and self.pvalue_fixed != self.pvalue_gaussian:
            rows.append(("p ignoring the search", format_pvalue(self.pvalue_fixed) + " (Gaussian)" * fitted))
        rows.append(("Critical values", describe_critical_values(self.critical_values)))
        repeated = (Fact(label, value, in_table=True) for label, value in rows)
        further = (Fact(*row) for row in self._further_null_rows())
        return [null, Fact("Rejects for", f"{self.rejects} values"), *repeated, *further]

    def _rows(self) -> list[tuple[str, str]]:
        """The specification."""
        definition = TESTS[self.test]
        used = "" if definition.data.several_units else f", of which the regression uses {self.nobs_used}"
        rows = [("Observations", f"{self.nobs}{used}"), *self._option_rows()]
        rows += [
            (name, f"{value:g}")
            for name, value in self.details.items()
            if isinstance(value, int | float) and definition.statistic.details[name].printed
        ]
        rows += [*self._companion_rows(), *self.findings]
        if self.errors != "fitted":
            return [*rows, ("Source", f"{self.source}, tables {self.table_version}")]
        source = f"{self.source}, {self.replications:,} draws, seed {self.seed}"
        return [*rows, ("Fitted null", str(self.error_model)), ("Source", source)]

    def _further_null_rows(self) -> list[tuple[str, str]]:
        """What a family's result shows under the critical values."""
        return []

    def _companion_rows(self) -> list[tuple[str, str]]:
        """What it shows under the options."""
        return []

    def _lags_in_words(self) -> str:
        return "up to " * bool(self.lag_rule and TESTS[self.test].data.several_units) + str(self.lags)

    def _option_rows(self) -> list[tuple[str, str]]:
        lags = self._lags_in_words()
        if self.lag_rule is not None:
            lags += f" ({self.lag_rule}{'' if self.max_lags is None else f', from 0 to {self.max_lags}'})"
        searched = f" (least SSR, from 1 to {self.max_frequency})" if self.max_frequency else ""
        options = [
            ("Trend", self.trend),
            ("Lags", lags if TESTS[self.test].arguments.lag_rules else None),
            ("Frequency", self.frequency and f"{self.frequency}{searched}"),
            *(
                (TESTS[self.test].accepted[name].label, self._shown(name, value))
                for name, value in self.options.items()
                if name not in _DESCRIBED and (name, value) != ("lag_search", "once")
            ),
        ]
        how = "estimated" if self.break_searched else "given"
        options += [
            ("Break", f"old regime ends {old}, new one starts {new} ({how})") for old, new in self.break_dates
        ]
        return [(label, str(value)) for label, value in options if value is not None]

    def _shown(self, option: str, value: Any) -> Any:
        if option == "case":
            return f"{value} ({methods.CASE_WORDS[value]})"
        value = self.further_terms.get(option) or self.details.get(option, value)
        return ", ".join(map(str, value)) if isinstance(value, tuple) else value

    def _further_tables(self) -> list[Table]:
        """The test regression, less the lags' coefficients, which would crowd out the rest."""
        if self._trial is None or self.findings:
            return []
        table = self.regression._table()
        rows = [row for row in table.rows if LAGGED_DIFFERENCE not in row[0]][:_MOST_TERMS_SHOWN]
        left = len(table.rows) - len(rows)
        note = f"Not shown: {left} more term{'s' * (left > 1)}, such as lags."
        return [replace(table, rows=rows, notes=[note] * bool(left))]

    def _method(self) -> str:
        definition = TESTS[self.test]
        name = self.name and transformed_name(self.name, self.transformations)
        subject = listed(self.names, "and") if self.names and not definition.data.several_units else name
        return (
            f"We apply the {self.title} test{methods.cited(self._references())} to "
            f"{subject or 'the series'} (T = {self.nobs}){methods.with_clause(self._choices_in_prose())}. "
            f"The null hypothesis is that {self.null_hypothesis}. " + self._null_in_prose()
        )

    def _null_in_prose(self) -> str:
        searched = bool(self.max_lags or self.max_frequency or self.break_searched)
        return methods.null_in_prose(self.null, self.error_model, searched=searched)

    def _lags_in_prose(self) -> str:
        return self._lags_in_words()

    def _choices_in_prose(self) -> list[str]:
        definition, case = TESTS[self.test], self.options.get("case")
        phrases = [methods.CASE_WORDS[case] if case else methods.TREND_WORDS.get(self.trend or "")]
        if definition.arguments.lag_rules:
            lags, bandwidth = self._lags_in_prose(), not definition.searches_lags
            phrases.append(methods.lags_in_prose(lags, self.lag_rule, self.max_lags, bandwidth=bandwidth))
        if self.frequency:
            searched = f", chosen from 1 to {self.max_frequency}" * bool(self.max_frequency)
            phrases.append(f"Fourier terms at frequency {self.frequency}{searched}")
        how = "an estimated" if self.break_searched else "a known"
        phrases += [f"{how} break after {date.last_of_old}" for date in self.break_dates]
        told = ("Trend", "Lags", "Frequency", "Break", "Case", "Variables", "Units")
        phrases += [methods.option_in_prose(*row) for row in self._option_rows() if row[0] not in told]
        return [phrase for phrase in phrases if phrase]


def statistics_table(labelled: Iterable[tuple[str, Result]], heading: str = "test") -> Table:
    """A row for each result, with its p-values and critical values."""
    labelled = list(labelled)
    levels: Sequence[float] = sorted({level for _, result in labelled for level in result.critical_values})
    rows = [
        [
            label,
            figure(result.statistic),
            p_figure(result.pvalue),
            *(figure(result.critical_values.get(level), ".3f") for level in levels),
            p_figure(result.pvalue_gaussian if result.errors == "fitted" else None),
        ]
        for label, result in labelled
    ]
    header = [heading, "statistic", "p", *(f"{100 * level:g}%" for level in levels), "Gaussian p"]
    keys = [
        heading,
        "statistic",
        "pvalue",
        *(f"critical_{100 * level:g}" for level in levels),
        "pvalue_gaussian",
    ]
    return Table(header, rows, keys=keys).without_blank_columns()


def extended(result: Result, kind: type[_Kind], **more: Any) -> _Kind:
    """The same result as one of a family's own type, with that type's fields."""
    return kind(**{member.name: getattr(result, member.name) for member in fields(result)} | more)


def _as_json(value: Any) -> Any:
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {str(key): _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else str(value) if isinstance(value, str) else value
