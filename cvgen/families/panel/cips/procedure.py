"""CIPS, beside each unit's plain ADF test."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.series import Panel
from cvgen.families.panel.unit_tests import each_unit, with_units
from cvgen.families.runner import Options, Runner
from cvgen.results.result import Result


def _cips(runner: Runner, test: str, panel: Panel, options: Options) -> Result:
    with runner.expecting([spec := runner.specify(test, panel, options)]):
        result = runner.run(test, panel, options)
    result = replace(result, pvalue_fixed=None) if result.lag_rule else result
    own = {"trend": spec.trend, "lags": spec.lags, "max_lags": options.get("max_lags")}
    return with_units(result, panel, each_unit(runner.by_tables(), panel, own), assumes_independence=False)


PROCEDURES = {"cips": _cips}
