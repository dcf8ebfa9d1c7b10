"""The regression in which a Fourier unit-root test chooses its frequency."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.options import SEARCH_RULES, OnlyWith, Option
from cvgen.core.specification import AUTO, Specification

NO_LAGS, MAX_LAGS = "no-lags", "max-lags"

FREQUENCY_RULE = Option(
    "frequency_rule",
    "Whether the frequency is chosen in the regression without lags, or in the one with the most",
    words=(NO_LAGS, MAX_LAGS),
    only_with=OnlyWith("frequency", (AUTO,)),
    implied=MAX_LAGS,
    matters=lambda spec: not spec.asymptotic and spec.lags != 0,
)


def default_frequency_rule(options: Mapping[str, Any]) -> str:
    """no-lags when the lags are searched too, else max-lags"""
    # A search starts from many lags, and those can imitate a wave.
    return NO_LAGS if options["lags"] in SEARCH_RULES else MAX_LAGS


def lags_for_frequency(spec: Specification) -> int:
    """The lags of the regressions whose sums of squares a frequency search compares."""
    return 0 if spec.option(FREQUENCY_RULE.name) == NO_LAGS else spec.top_lag
