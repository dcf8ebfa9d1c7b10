"""CIPS, beside each unit's plain ADF test."""

from __future__ import annotations

from cvgen.core.series import Panel
from cvgen.families.panel.result import PanelResult
from cvgen.families.panel.unit_tests import each_unit, with_units
from cvgen.families.panel.whole_panel import on_whole_panel
from cvgen.families.runner import Options, Runner


def _cips(runner: Runner, test: str, panel: Panel, options: Options) -> PanelResult:
    result = on_whole_panel(runner, test, panel, options, lambda trial: ())
    if not runner.companions:
        return result
    own = {"trend": result.trend, "lags": result.options["lags"], "max_lags": options.get("max_lags")}
    return with_units(result, panel, each_unit(runner.by_tables(), panel, own), assumes_independence=False)


PROCEDURES = {"cips": _cips}
