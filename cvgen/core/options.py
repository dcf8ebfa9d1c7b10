"""An option is declared once. Validation, results, JSON, the schema, the page and all help read it here.

These are the options that several families share. A family declares its others in its own folder.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from cvgen.core.errors import InputError
from cvgen.core.parsing import as_word, listed
from cvgen.core.specification import AUTO, Specification
from cvgen.core.values import Frequencies, Positions, Reals, Values, Wholes

TRENDS = ("n", "c", "ct", "ctt")
BREAK_KINDS = ("intercept", "trend", "both")
# The modified AIC is defined only for a Dickey-Fuller regression.
GENERAL_RULES, MAIC = ("aic", "bic", "t-stat"), "maic"
SEARCH_RULES = (*GENERAL_RULES, MAIC)
HIGHEST_SEARCHED_FREQUENCY = 100


class OnlyWith(NamedTuple):
    """An option applies only while another one is among these words."""

    name: str
    words: tuple[str, ...]

    def holds(self, values: Mapping[str, Any]) -> bool:
        return values.get(self.name) in self.words

    def __str__(self) -> str:
        return f"{self.name} = {', '.join(self.words)}"


@dataclass(frozen=True)
class Option:
    """It takes `words`, `numbers` or both; or else whatever its own `parser` does, which `meaning` says."""

    name: str
    meaning: str
    parser: Callable[[object], Any] | None = None
    _: KW_ONLY
    words: tuple[str, ...] = ()
    numbers: Values | None = None
    # In results and forms; by default the name, capitalised.
    title: str | None = None
    # Where a definition gives none.
    default: Any = None
    only_with: OnlyWith | None = None
    # The value that tables from before this option were made with. Stored names leave it unsaid.
    implied: Any = None
    # For a value, the one that gives the same statistic and names the tables.
    same_as: Callable[[Any], Any] | None = None
    # Where this is false the option changes no statistic, and one table serves all its values.
    matters: Callable[[Specification], bool] | None = None

    @property
    def label(self) -> str:
        return self.title or self.name.replace("_", " ").capitalize()

    @property
    def allowed(self) -> str:
        words = f"one of {', '.join(self.words)}" if len(self.words) > 1 else "".join(self.words)
        return ", or ".join(filter(None, [self.numbers.description if self.numbers else "", words]))

    @property
    def help(self) -> str:
        if self.parser is not None:
            return self.meaning
        values = listed([*([self.numbers.brief] if self.numbers else []), *self.words])
        return f"{self.meaning}: {values}." + (f" Only with {self.only_with}." if self.only_with else "")

    @property
    def help_with_default(self) -> str:
        return self.help if self.default is None else f"{self.help} Default: {self.default}."

    def parse(self, value: object, context: str = "") -> Any:
        """Accepts the value or its text."""
        if self.parser is not None:
            return self.parser(value)
        if (word := as_word(value)) in self.words:
            return math.inf if word == "inf" else word
        if self.numbers is not None and (number := self.numbers.read(value)) is not None:
            return number
        raise InputError(self.name, value, self.allowed + context)

    def schema(self) -> dict[str, Any]:
        """As JSON Schema."""
        forms = [*(self.numbers.schemas if self.numbers else [])]
        forms += [{"type": "string", "enum": list(self.words)}] * bool(self.words)
        return forms[0] if len(forms) == 1 else {"anyOf": forms or [{"type": "number"}, {"type": "string"}]}


NOBS = Option(
    "nobs",
    "Length of the series before differences and lags",
    numbers=Wholes(1, infinite=True),
    words=("inf",),
    title="Observations, T",
)
TREND = Option("trend", "Deterministic terms", words=TRENDS)
LAGS = Option("lags", "Lagged differences", numbers=Wholes(0), words=SEARCH_RULES, default=0)
MAX_LAGS = Option(
    "max_lags",
    "Longest lag that a lag search tries",
    numbers=Wholes(0),
    only_with=OnlyWith("lags", SEARCH_RULES),
    title="Longest lag tried",
)
FREQUENCY = Option("frequency", "Fourier frequency", numbers=Frequencies(), words=(AUTO,))
MAX_FREQUENCY = Option(
    "max_frequency",
    "Highest frequency that the search tries",
    numbers=Wholes(1, HIGHEST_SEARCHED_FREQUENCY),
    default=5,
    only_with=OnlyWith("frequency", (AUTO,)),
    title="Highest frequency tried",
)
BREAK_IN = Option("break_in", "What breaks", words=BREAK_KINDS)
BREAK_AT = Option(
    "break_at", "Last observation of the old regime", numbers=Positions(1), words=(AUTO,), title="Break after"
)
BREAK_FRACTION = Option(
    "break_fraction", "Share of the sample before the break, in place of break_at", numbers=Reals(0, 1)
)
BREAKS = Option("breaks", "Number of breaks", numbers=Wholes(1, 2))
TRIM = Option("trim", "Share of the sample at each end where no break is sought", numbers=Reals(0, 0.5))

# Several families declare these.
ALPHA = Option("alpha", "Level of each test", numbers=Reals(0, 1), default=0.05, title="Significance level")
MOST_VARIABLES = 12
VARIABLES = Option("variables", "Number of series, with y counted", numbers=Wholes(2, MOST_VARIABLES))
SEASONAL = Option(
    "seasonal", "Periods in a year, for seasonal dummies", numbers=Wholes(2, 60), title="Seasonal dummies"
)
CASE = Option(
    "case",
    "Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), "
    "and besides a trend in it (4) or outside it (5)",
    numbers=Wholes(1, 5),
)

UNITS = Option("units", "Number of series in the panel", numbers=Wholes(2, 10_000))


def searches_at_each_date(spec: Specification) -> bool:
    return spec.option("lag_search") == "each-date" and bool(spec.max_lags) and not spec.asymptotic


LAG_SEARCH = Option(
    "lag_search",
    "When a rule chooses the lags: before the search for a break, or anew at each date tried",
    words=("once", "each-date"),
    implied="once",
    matters=lambda spec: isinstance(spec.lags, str) and not spec.asymptotic,
)

# Each is also a field of Specification.
SHARED_OPTIONS = {
    option.name: option
    for option in (
        *(NOBS, TREND, LAGS, MAX_LAGS, FREQUENCY, MAX_FREQUENCY),
        *(BREAK_IN, BREAK_AT, BREAK_FRACTION, BREAKS, TRIM),
    )
}


def settle_dependants(
    options: Mapping[str, Option], values: dict[str, Any], given: Mapping[str, Any]
) -> None:
    """Options that apply only with another get their defaults, or are dropped; if given, refused."""
    for name, option in options.items():
        if option.only_with is None:
            continue
        if not option.only_with.holds(values):
            if name in given:
                raise InputError(name, given[name], f"it only with {option.only_with}")
            values.pop(name, None)
        elif option.default is not None:
            values.setdefault(name, option.default)
