"""The answer of `GET /v1/tests`: the registry, what is tabulated, and the limits."""

from __future__ import annotations

import math
from typing import Any

from cvgen.core.definition import Definition
from cvgen.core.options import Option
from cvgen.families.registry import TESTS
from cvgen.families.validation import defaults_for
from cvgen.inference.null_options import NULL_OPTIONS
from cvgen.inference.order_search import ORDER_OPTIONS
from cvgen.inference.rank_search import RANK_OPTIONS
from cvgen.reporting.options import REPORT_OPTIONS
from cvgen.tables.catalogue import Catalogue
from cvgen.version import VERSION
from cvgen_service.coverage import tabulated_families
from cvgen_service.settings import Settings


def list_tests(catalogue: Catalogue, settings: Settings) -> dict[str, Any]:
    tabulated = tabulated_families(catalogue)
    return {
        "tests": [_describe(test) | {"tabulated": tabulated.get(test.id, [])} for test in TESTS.values()],
        "report_options": {name: _plain(option) for name, option in REPORT_OPTIONS.items()},
        "order_options": {name: _plain(option) for name, option in ORDER_OPTIONS.items()},
        "rank_options": {name: _plain(option) for name, option in RANK_OPTIONS.items()},
        "null_options": {name: _plain(option) for name, option in NULL_OPTIONS.items()},
        "limits": settings.limits(),
        "table_version": catalogue.version,
        "version": VERSION,
    }


def _describe(definition: Definition) -> dict[str, Any]:
    return {
        "id": definition.id,
        "title": definition.title,
        "takes": definition.takes,
        "lookup_only": definition.lookup_only,
        "tail": definition.tail,
        "null_hypothesis": definition.null_hypothesis,
        "alternative": definition.alternative,
        "trends": definition.trends,
        "lag_rules": definition.lag_rules,
        "options": {name: _option(definition, name) for name in definition.accepted},
        "method": definition.about.method,
        "references": definition.about.references,
    }


def _plain(option: Option) -> dict[str, Any]:
    return {
        "label": option.label,
        "help": option.help,
        "choices": None if option.numbers else option.words,
        "words": option.words,
        "only_with": option.only_with and option.only_with._asdict(),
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
        and name != "period",
    }
