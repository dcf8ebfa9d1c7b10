"""A test's method in the words that a paper would use."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from cvgen.core.parsing import listed
from cvgen.version import VERSION

if TYPE_CHECKING:
    from cvgen.results.distribution import Distribution

TREND_WORDS = {
    "n": "no constant",
    "c": "a constant",
    "ct": "a constant and a linear trend",
    "ctt": "a constant and a quadratic trend",
}
CASE_WORDS = {
    1: "no constant",
    2: "a constant restricted to the relation",
    3: "an unrestricted constant",
    4: "an unrestricted constant and a trend restricted to the relation",
    5: "an unrestricted constant and trend",
}
# By an option's label, where "set to" would read badly.
_OPTION_WORDS = {
    "Seasonal dummies": "dummies for {} seasons",
    "Step dummy after": "a step dummy after {}",
    "Impulse dummy at": "an impulse dummy at {}",
    "Exogenous columns": "{} held fixed",
    "Restricted columns": "{} restricted to the relations",
    "Weakly exogenous": "{} taken as weakly exogenous",
}
_RULE_WORDS = {
    "aic": "AIC",
    "bic": "BIC",
    "maic": "the modified AIC",
    "t-stat": "the last lag's t ratio",
}


def cited(references: Iterable[str]) -> str:
    """Such as (Dickey and Fuller 1979; Said and Dickey 1984)."""
    works = (reference.partition(")")[0].replace(" (", " ") for reference in references if ")" in reference)
    return f" ({text})" if (text := "; ".join(dict.fromkeys(works))) else ""


def lags_in_prose(lags: str, rule: str | None, longest: int | None, *, bandwidth: bool = False) -> str:
    count = f"a bandwidth of {lags}" if bandwidth else f"{lags} lag{'s' * (lags != '1')}"
    if rule is None:
        return count
    if longest is None:
        return f'{count} (by the "{rule}" rule)'
    return f"{count} chosen by {_RULE_WORDS.get(rule, rule)} from 0 to {longest}"


def option_in_prose(label: str, value: str) -> str:
    return _OPTION_WORDS.get(label, f"{label.lower()} set to {{}}").format(value)


def with_clause(phrases: Sequence[str]) -> str:
    """Semicolons keep apart phrases that hold lists of their own."""
    if not phrases:
        return ""
    nested = len(phrases) > 2 and any(", " in phrase for phrase in phrases)
    return ", with " + (
        "; ".join([*phrases[:-1], f"and {phrases[-1]}"]) if nested else listed(phrases, "and")
    )


def null_in_prose(null: Distribution, error_model: str | None, *, searched: bool) -> str:
    """Where the p-value came from."""
    repeated = ", repeating every search in each," * searched
    if error_model is None:
        return (
            f"The p-value is from simulations of the test at this sample size{repeated} under independent "
            f"Gaussian errors (cvgen {VERSION}, tables {null.table_version})."
        )
    return (
        f"The p-value is from {null.replications:,} wild-bootstrap samples{repeated} drawn from a model "
        f"fitted under the null: {error_model} (cvgen {VERSION}, seed {null.seed})."
    )
