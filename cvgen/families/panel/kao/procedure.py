"""Kao pools the units as they are, so his Gaussian null needs them to be alike in scale."""

from __future__ import annotations

from functools import partial

from cvgen.core.series import Panel
from cvgen.families.panel.doubts import unit_root_doubts
from cvgen.families.panel.result import PanelResult
from cvgen.families.panel.whole_panel import on_whole_panel
from cvgen.families.runner import Options, Runner


def _kao(runner: Runner, test: str, panel: Panel, options: Options) -> PanelResult:
    return on_whole_panel(runner, test, panel, options, partial(unit_root_doubts, assumes_one_scale=True))


PROCEDURES = {"kao": _kao}
