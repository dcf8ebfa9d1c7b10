"""The answer of `GET /v1/tests`: the registry, what is tabulated, and the limits."""

from __future__ import annotations

from typing import Any

from cvgen.core.definition import Definition
from cvgen.core.options import BREAK_KINDS, OPTIONS, SHIFTS, TRENDS
from cvgen.families.registry import TESTS
from cvgen.families.validation import DEFAULT_MAX_FREQUENCY
from cvgen.reporting.options import REPORT_OPTIONS
from cvgen.reporting.options import Settings as ReportSettings
from cvgen.tables.catalogue import Catalogue
from cvgen.version import VERSION
from cvgen_service.coverage import tabulated_families
from cvgen_service.settings import Settings

CHOICES = {"trend": TRENDS, "break_in": BREAK_KINDS, "shift": SHIFTS}


def list_tests(catalogue: Catalogue, settings: Settings) -> dict[str, Any]:
    tabulated = tabulated_families(catalogue)
    return {
        "tests": [_describe(test) | {"tabulated": tabulated.get(test.id, [])} for test in TESTS.values()],
        "report_options": {
            name: {"help": option.help, "default": getattr(ReportSettings, name)}
            for name, option in REPORT_OPTIONS.items()
        },
        "limits": settings.limits(),
        "table_version": catalogue.version,
        "version": VERSION,
    }


def _describe(definition: Definition) -> dict[str, Any]:
    return {
        "id": definition.id,
        "title": definition.title,
        "tail": definition.tail,
        "null_hypothesis": definition.null_hypothesis,
        "alternative": definition.alternative,
        "trends": definition.trends,
        "lag_rules": definition.lag_rules,
        "options": {name: _option(definition, name) for name in ("nobs", *definition.option_names)},
    }


def _option(definition: Definition, name: str) -> dict[str, Any]:
    given = {"nobs": None, "trend": definition.default_trend, "lags": 0, **definition.options}
    default = given.get(name, DEFAULT_MAX_FREQUENCY if name == "max_frequency" else None)
    on_series = definition.series_defaults.get(name, default)
    if callable(on_series):
        on_series = on_series(given)
    required = name in given and default is None
    return {
        "help": OPTIONS[name].help,
        "choices": {**CHOICES, "trend": definition.trends, **definition.choices}.get(name),
        "default": default,
        "series_default": on_series,
        "required": required,
        "series_required": required and on_series is None and name != "nobs",
    }
