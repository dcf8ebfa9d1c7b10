"""Every test that cvgen knows."""

from __future__ import annotations

from importlib import import_module

from cvgen.core.definition import Definition
from cvgen.core.parsing import choice

# Folders under `cvgen.families`; each one's `definitions` module lists its tests in DEFINITIONS.
_FAMILIES = (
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
)

TESTS: dict[str, Definition] = {
    definition.id: definition
    for family in _FAMILIES
    for definition in import_module(f"cvgen.families.{family}.definitions").DEFINITIONS
}


def find_test(test: object) -> Definition:
    return TESTS[choice("test", test, TESTS)]
