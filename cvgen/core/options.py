"""The options that tests can take, each declared once for the library, the CLI and HTTP."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.parsing import as_number, as_word, between, choice, whole
from cvgen.core.specification import AUTO

TRENDS = ("n", "c", "ct", "ctt")
BREAK_KINDS = ("intercept", "trend", "both")
SHIFTS = ("dummy", "exponential", "rational", "logistic")
LAG_RULES = ("aic", "bic", "t-stat", "short", "long", AUTO)
# A slower wave is too close to a polynomial trend to be told apart from one.
LOWEST_FREQUENCY, HIGHEST_FREQUENCY = 0.1, 10_000
HIGHEST_SEARCHED_FREQUENCY = 100


@dataclass(frozen=True)
class Option:
    """`parse` accepts the value or its text, and checks what can be checked without knowing the test."""

    name: str
    help: str
    parse: Callable[[object], Any]


def _nobs(value: object) -> int | float:
    return math.inf if as_number(value) == math.inf else whole("nobs", value, 1, otherwise="inf")


def _lags(value: object) -> int | str:
    word = as_word(value)
    return word if word in LAG_RULES else whole("lags", value, 0, otherwise="a rule such as aic or short")


def _frequency(value: object) -> int | float | str:
    word = as_word(value)
    if word == AUTO:
        return AUTO
    if word and (match := re.fullmatch(r"1-([1-9][0-9]?)", word)):
        return 1 if match[1] == "1" else word
    number = as_number(value)
    if not LOWEST_FREQUENCY <= number <= HIGHEST_FREQUENCY:
        numbers = f"a number of at least {LOWEST_FREQUENCY} and at most {HIGHEST_FREQUENCY}"
        raise InputError("frequency", value, f"{numbers}, a range from 1 such as 1-3, or auto")
    return int(number) if number.is_integer() else number


def _break_at(value: object) -> int | str:
    return AUTO if as_word(value) == AUTO else whole("break_at", value, 1)


OPTIONS = {
    option.name: option
    for option in (
        Option("nobs", "Length of the series before differences and lags, or inf.", _nobs),
        Option("trend", "Deterministic terms: n, c, ct or ctt.", lambda v: choice("trend", v, TRENDS)),
        Option(
            "lags",
            "Lagged differences (a number, aic, bic, t-stat) or bandwidth (a number, short, long, auto).",
            _lags,
        ),
        Option("max_lags", "Longest lag that a lag search tries.", lambda v: whole("max_lags", v, 0)),
        Option("frequency", "Fourier frequency: a number, a range such as 1-3, or auto.", _frequency),
        Option(
            "max_frequency",
            "Highest frequency that auto tries.",
            lambda v: whole("max_frequency", v, 1, HIGHEST_SEARCHED_FREQUENCY),
        ),
        Option(
            "break_in",
            "What breaks: intercept, trend or both.",
            lambda v: choice("break_in", v, BREAK_KINDS),
        ),
        Option("break_at", "Last observation of the old regime, counted from 1.", _break_at),
        Option(
            "break_fraction",
            "Share of the sample before the break, in place of break_at.",
            lambda v: between("break_fraction", v, 0, 1),
        ),
        Option("breaks", "Number of breaks: 1 or 2.", lambda v: whole("breaks", v, 1, 2)),
        Option(
            "shift",
            "Shape of the level shift: dummy, exponential, rational or logistic.",
            lambda v: choice("shift", v, SHIFTS),
        ),
        Option(
            "trim",
            "Share of the sample at each end where no break is sought.",
            lambda v: between("trim", v, 0, 0.5),
        ),
    )
}
