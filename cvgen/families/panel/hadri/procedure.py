"""The test runs on the whole panel at once, and its doubts are those of a stationary null."""

from __future__ import annotations

from cvgen.core.series import Panel
from cvgen.families.panel.doubts import stationarity_doubts
from cvgen.families.panel.result import PanelResult
from cvgen.families.panel.whole_panel import on_whole_panel
from cvgen.families.runner import Options, Runner


def _hadri(runner: Runner, test: str, panel: Panel, options: Options) -> PanelResult:
    return on_whole_panel(runner, test, panel, options, stationarity_doubts)


PROCEDURES = {"hadri": _hadri}
