"""Every test and procedure that cvgen knows. Importing `cvgen.families` fills these in."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import Definition, Procedure, Routine
from cvgen.core.errors import InputError
from cvgen.core.further_terms import GivenColumns
from cvgen.core.options import LAGS, SHARED_OPTIONS, Option
from cvgen.core.parsing import as_word, choice, listed
from cvgen.core.values import either

# Whatever runs on data; those among them that have a null to look up; and those that take one series.
ROUTINES: dict[str, Routine] = {}
TESTS: dict[str, Definition] = {}
ONE_SERIES_TESTS: dict[str, Definition] = {}
# What any look-up takes, and what any routine does, for the flags and parameters that they share.
OPTIONS = SHARED_OPTIONS | {"lags": replace(LAGS, meaning="Lagged differences, or bandwidth")}
OPTIONS_ON_DATA: dict[str, Option] = {}


def register(routine: Routine) -> None:
    ROUTINES[routine.id] = routine
    if isinstance(routine, Definition):
        TESTS[routine.id] = routine
        if routine.data.is_one_series:
            ONE_SERIES_TESTS[routine.id] = routine
        for name, option in routine.accepted.items():
            if isinstance(option.numbers, GivenColumns):
                continue
            known = OPTIONS.setdefault(name, option)
            words = tuple(dict.fromkeys(known.words + option.words))
            OPTIONS[name] = replace(known, words=words, numbers=either(known.numbers, option.numbers))
    for name, option in routine.options_on_data.items():
        OPTIONS_ON_DATA[name] = OPTIONS.get(name, option)


def find_routine(name: object) -> Routine:
    return ROUTINES[choice("test", name, ROUTINES)]


def find_test(test: object) -> Definition:
    if isinstance(procedure := ROUTINES.get(as_word(test) or ""), Procedure):
        problem = f"{procedure.id} runs several tests on data, and has no null of its own"
        raise InputError("test", test, listed(procedure.tests), problem=problem)
    return TESTS[choice("test", test, TESTS)]


def find_one_series_test(test: object) -> Definition:
    return TESTS[choice("test", test, ONE_SERIES_TESTS, context=", which take one series")]
