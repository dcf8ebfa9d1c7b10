"""Run a test on data, with whatever goes with it: companion tests, a panel's units, a bubble's episodes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.series import Series, System
from cvgen.families.registry import TESTS, find_test
from cvgen.inference.backends import Backend
from cvgen.inference.episodes import with_episodes
from cvgen.inference.null_options import split_null_options
from cvgen.inference.null_sources import NullSource, source_for
from cvgen.inference.one_test import analyse_alone
from cvgen.inference.panels import analyse_panel
from cvgen.inference.result import Result
from cvgen.inference.seasonal_roots import with_other_frequencies


def analyse(test: str, series: Series, options: Mapping[str, Any], backend: Backend) -> Result:
    null_options, test_options = split_null_options(options)
    nulls, definition = source_for(null_options, backend), find_test(test)
    if definition.is_panel:
        assert isinstance(series, System)
        return analyse_panel(definition.id, series, test_options, nulls, backend)
    if "sequence" in definition.options:
        return with_episodes(definition.id, series, test_options, nulls, backend)
    result = analyse_alone(test, series, test_options, nulls)
    if "period" in definition.options:
        return with_other_frequencies(result, series, test_options, nulls)
    if definition.t_test is not None:
        t_test = analyse_alone(definition.t_test, replace(series, notes=()), test_options, nulls)
        return replace(result, t_test=t_test)
    return result if definition.f_test is None else _with_f_test(result, series, test_options, nulls)


def _with_f_test(result: Result, series: Series, options: Mapping[str, Any], nulls: NullSource) -> Result:
    companion = find_test(TESTS[result.test].f_test)
    taken = companion.accepted.keys() - (() if companion.lag_rules else ("lags",))
    shared = {name: value for name, value in options.items() if name in taken}
    try:
        return replace(result, f_test=analyse_alone(companion.id, replace(series, notes=()), shared, nulls))
    except InputError as refusal:
        return replace(
            result, notes=(*result.notes, f"The F test for the Fourier terms was not run: {refusal}.")
        )
