"""The options of a report, declared once for the library, the CLI and HTTP."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from cvgen.core.errors import InputError, brief
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.options import BREAK_IN, LAGS, TREND, Option, settle_dependants
from cvgen.core.registry import OPTIONS
from cvgen.core.specification import AUTO
from cvgen.core.values import Reals, Wholes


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
    errors: str = "fitted"
    replications: int | None = None
    seed: int | None = None
    cointegration: bool | None = None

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


def _yes_or_no(value: object) -> bool:
    if (word := str(value).strip().lower()) not in ("yes", "true", "no", "false"):
        raise InputError("cointegration", value, "yes or no")
    return word in ("yes", "true")


REPORT_OPTIONS = {
    option.name: replace(option, default=getattr(Settings, option.name))
    for option in (
        replace(
            TREND,
            meaning="Terms for the order, the breaks, the KPSS tests, DF-GLS and LSTAR",
            words=("c", "ct"),
        ),
        OPTIONS["frequency"],
        OPTIONS["max_frequency"],
        LAGS,
        OPTIONS["max_lags"],
        Option("bandwidth", "Bandwidth of KPSS and PP", numbers=Wholes(0), words=("short", "long")),
        replace(BREAK_IN, meaning="What breaks in Zivot-Andrews"),
        replace(
            OPTIONS["trim"], meaning="Share of the sample at each end where Zivot-Andrews seeks no break"
        ),
        Option("max_breaks", "Most breaks to date or to split at, where 0 skips both", numbers=Wholes(0, 20)),
        Option("min_regime", "Fewest observations in a regime that is tested", numbers=Wholes(10)),
        Option(
            "alpha", "Significance level of every decision", numbers=Reals(0, 1), title="Significance level"
        ),
        replace(
            NULL_OPTIONS["errors"], meaning="The null that verdicts go by, where fitted shows both p-values"
        ),
        replace(NULL_OPTIONS["replications"], meaning="Draws for each fitted null, by default up to 9,999"),
        NULL_OPTIONS["seed"],
        Option(
            "cointegration",
            "Also test the series together, with the first as y: yes or no.",
            _yes_or_no,
            words=("no", "yes"),
        ),
    )
}


def parse_settings(options: Mapping[str, Any]) -> Settings:
    """Check options, given as values or as text. None means not given."""
    for name, value in options.items():
        if name not in REPORT_OPTIONS:
            problem = f"a report takes no option {brief(name)} (given as {brief(value)})"
            raise InputError(name, value, f"only {', '.join(REPORT_OPTIONS)}", problem=problem)
    given = {name: REPORT_OPTIONS[name].parse(value) for name, value in options.items() if value is not None}
    settings = Settings(**given)
    settle_dependants(REPORT_OPTIONS, asdict(settings), given)
    return settings
