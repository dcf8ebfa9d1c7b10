"""CD is judged by its absolute value, and reported with its sign."""

from __future__ import annotations

from cvgen.core.series import Panel
from cvgen.families.panel.doubts import independence_doubts
from cvgen.families.panel.result import TwoSidedResult
from cvgen.families.panel.whole_panel import on_whole_panel
from cvgen.families.runner import Options, Runner
from cvgen.results.result import extended


def _cd(runner: Runner, test: str, panel: Panel, options: Options) -> TwoSidedResult:
    result = on_whole_panel(runner, test, panel, options, independence_doubts)
    return extended(result, TwoSidedResult, statistic=result.details["signed"])


PROCEDURES = {"cd": _cd}
