"""The options of a report, declared once for the library, the CLI and HTTP."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from cvgen.core.definition import SEARCH_RULES
from cvgen.core.errors import InputError, brief
from cvgen.core.options import OPTIONS, Option
from cvgen.core.parsing import as_word, between, choice, whole
from cvgen.core.specification import AUTO


@dataclass(frozen=True)
class Settings:
    """Checked options. The shipped tables answer every test under the defaults."""

    trend: str = "ct"
    frequency: int | float | str = AUTO
    max_frequency: int | None = None
    lags: int | str = "aic"
    max_lags: int | None = None
    bandwidth: int | str = "short"
    break_in: str = "intercept"
    trim: float = 0.05
    max_breaks: int = 5
    min_regime: int = 20
    alpha: float = 0.05

    @property
    def level(self) -> str:
        return f"{100 * self.alpha:g}%"

    @property
    def lag_options(self) -> dict[str, Any]:
        return {"lags": self.lags, "max_lags": self.max_lags}

    @property
    def wave_options(self) -> dict[str, Any]:
        return {"frequency": self.frequency, "max_frequency": self.max_frequency}

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None}


def _count_or_rule(name: str, help: str, rules: tuple[str, ...]) -> Option:
    def parse(value: object) -> int | str:
        word = as_word(value)
        return word if word in rules else whole(name, value, 0, otherwise=f"one of {', '.join(rules)}")

    return Option(name, help, parse)


def _with_default(option: Option) -> Option:
    default = getattr(Settings, option.name)
    return option if default is None else replace(option, help=f"{option.help} Default: {default}.")


REPORT_OPTIONS = {
    option.name: _with_default(option)
    for option in (
        Option(
            "trend",
            "Deterministic terms of Fourier KPSS, KPSS, DF-GLS and LSTAR: c or ct.",
            lambda v: choice("trend", v, ("c", "ct"), context=" for a report"),
        ),
        OPTIONS["frequency"],
        OPTIONS["max_frequency"],
        _count_or_rule("lags", "Lagged differences: a number, aic, bic or t-stat.", SEARCH_RULES),
        OPTIONS["max_lags"],
        _count_or_rule("bandwidth", "Bandwidth of KPSS and PP: a number, short or long.", ("short", "long")),
        replace(OPTIONS["break_in"], help="What breaks in Zivot-Andrews: intercept, trend or both."),
        replace(OPTIONS["trim"], help="Share of the sample at each end where Zivot-Andrews seeks no break."),
        Option("max_breaks", "Most breaks to split a series at.", lambda v: whole("max_breaks", v, 0, 20)),
        Option(
            "min_regime",
            "Fewest observations in a regime that is tested.",
            lambda v: whole("min_regime", v, 10),
        ),
        Option("alpha", "Significance level of every decision.", lambda v: between("alpha", v, 0, 1)),
    )
}


def parse_settings(options: Mapping[str, Any]) -> Settings:
    """Check options, given as values or as text. None means not given."""
    for name, value in options.items():
        if name not in REPORT_OPTIONS:
            problem = f"a report takes no option {brief(name)} (given as {brief(value)})"
            raise InputError(name, value, f"only {', '.join(REPORT_OPTIONS)}", problem=problem)
    settings = Settings(
        **{name: REPORT_OPTIONS[name].parse(value) for name, value in options.items() if value is not None}
    )
    if settings.max_lags is not None and settings.lags not in SEARCH_RULES:
        raise InputError("max_lags", settings.max_lags, f"it only with lags = {', '.join(SEARCH_RULES)}")
    if settings.max_frequency is not None and settings.frequency != AUTO:
        raise InputError("max_frequency", settings.max_frequency, "it only with frequency = auto")
    return settings
