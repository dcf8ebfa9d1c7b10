"""Every test that cvgen knows."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

from cvgen.core.definition import Definition
from cvgen.core.options import LAGS, SHARED_OPTIONS, Option
from cvgen.core.parsing import choice

# Folders under `cvgen.families`; each one's `definitions` module lists its tests in DEFINITIONS.
FAMILIES = (
    "dickey_fuller",
    "phillips_perron",
    "dfgls",
    "kpss",
    "fourier",
    "zivot_andrews",
    "perron",
    "saikkonen_lutkepohl",
    "chow_yamamoto",
    "lee_strazicich",
    "lumsdaine_papell",
    "kss",
    "lnv",
    "ng_perron",
    "phi",
    "schmidt_phillips",
    "perron_1997",
    "bls",
    "bierens",
    "bubbles",
    "hegy",
    "engle_granger",
    "phillips_ouliaris",
    "gregory_hansen",
    "bounds",
    "johansen",
    "pooled",
    "cips",
)

TESTS: dict[str, Definition] = {
    definition.id: definition
    for family in FAMILIES
    for definition in import_module(f"cvgen.families.{family}.definitions").DEFINITIONS
}

# Further names under which a test runs on data.
ALIASES = {"bounds": "bounds-f"}
ONE_SERIES_TESTS = {name: test for name, test in TESTS.items() if test.takes == "y"}


def _every_option() -> dict[str, Option]:
    options = SHARED_OPTIONS | {"lags": replace(LAGS, meaning="Lagged differences, or bandwidth")}
    for definition in TESTS.values():
        for name, option in definition.accepted.items():
            known = options.setdefault(name, option)
            options[name] = replace(known, words=tuple(dict.fromkeys(known.words + option.words)))
    return options


# What any test takes, for the flags and parameters that all tests share.
OPTIONS = _every_option()


def find_test(test: object) -> Definition:
    return TESTS[choice("test", test, TESTS)]


def find_one_series_test(test: object) -> Definition:
    return TESTS[choice("test", test, ONE_SERIES_TESTS, context=", which take one series")]
