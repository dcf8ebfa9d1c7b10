"""The answer of `GET /v1/tests`: the registry, what is tabulated, and the limits."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from cvgen.core.definition import Definition, Procedure, Routine
from cvgen.core.further_terms import names_series
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.options import Option
from cvgen.core.registry import ROUTINES, TESTS
from cvgen.families.validation import defaults_for
from cvgen.tables.catalogue import Catalogue
from cvgen.version import VERSION
from cvgen.workflows.breaks.options import BREAKS_OPTIONS
from cvgen.workflows.order.search import ORDER_OPTIONS
from cvgen.workflows.panel_order.search import PANEL_OPTIONS
from cvgen.workflows.report.options import REPORT_OPTIONS
from cvgen_service.coverage import tabulated_families
from cvgen_service.lookup_queries import takes_a_list
from cvgen_service.settings import Settings


def list_tests(catalogue: Catalogue, settings: Settings) -> dict[str, Any]:
    tabulated = tabulated_families(catalogue)
    procedures = {one.id: _procedure(one) for one in ROUTINES.values() if isinstance(one, Procedure)}
    return {
        "tests": [_describe(test) | {"tabulated": tabulated.get(test.id, [])} for test in TESTS.values()],
        "report_options": {name: _plain(option) for name, option in REPORT_OPTIONS.items()},
        "order_options": {name: _plain(option) for name, option in ORDER_OPTIONS.items()},
        "breaks_options": {name: _plain(option) for name, option in BREAKS_OPTIONS.items()},
        "panel_order_options": {name: _plain(option) for name, option in PANEL_OPTIONS.items()},
        "procedures": list(procedures.values()),
        "rank_options": procedures["johansen"]["options"],
        "null_options": {name: _plain(option) for name, option in NULL_OPTIONS.items()},
        "limits": settings.limits(),
        "table_version": catalogue.version,
        "version": VERSION,
    }


def _routine(routine: Routine) -> dict[str, Any]:
    return {
        "id": routine.id,
        "title": routine.title,
        "topic": routine.family.partition(".")[0],
        "takes": routine.data.takes,
        "several_variables": routine.data.several_variables,
        "several_units": routine.data.several_units,
        "errors": routine.errors,
        "method": routine.about.method,
        "references": routine.about.references,
    }


def _procedure(procedure: Procedure) -> dict[str, Any]:
    options = {
        **procedure.options,
        **NULL_OPTIONS,
        "errors": replace(NULL_OPTIONS["errors"], default=procedure.errors),
    }
    return _routine(procedure) | {
        "tests": procedure.tests,
        "options": {name: _plain(option) for name, option in options.items()},
    }


def _describe(definition: Definition) -> dict[str, Any]:
    return _routine(definition) | {
        "lookup_only": definition.data.lookup_only,
        "tail": definition.tail,
        "null_hypothesis": definition.null_hypothesis,
        "alternative": definition.alternative,
        "trends": definition.arguments.trends,
        "lag_rules": definition.arguments.lag_rules,
        "options": {name: _option(definition, name) for name in definition.accepted},
    }


def _plain(option: Option) -> dict[str, Any]:
    return {
        "label": option.label,
        "help": option.help,
        "choices": None if option.numbers else option.words,
        "words": option.words,
        "only_with": option.only_with and option.only_with._asdict(),
        "takes_list": takes_a_list(option),
        "names_series": names_series(option),
        "default": option.default,
    }


def _option(definition: Definition, name: str) -> dict[str, Any]:
    option = definition.accepted[name]
    default, on_series = (
        defaults_for(definition, {}, on_series=series).get(name, option.default) for series in (False, True)
    )
    default, on_series = ("inf" if value == math.inf else value for value in (default, on_series))
    required = name in definition.defaults and default is None
    return _plain(option) | {
        "default": default,
        "series_default": on_series,
        "required": required,
        "series_required": required
        and on_series is None
        and name in definition.option_names
        and name not in definition.data.inferred,
    }
