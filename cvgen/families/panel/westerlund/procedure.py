"""Only Gt has a Gaussian null that is free of the data's slopes and scales."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.notes import Note
from cvgen.core.series import Panel
from cvgen.families.panel.doubts import unit_root_doubts
from cvgen.families.panel.result import PanelResult
from cvgen.families.panel.whole_panel import on_whole_panel
from cvgen.families.runner import Options, Runner


def _westerlund(runner: Runner, test: str, panel: Panel, options: Options) -> PanelResult:
    result = on_whole_panel(runner, test, panel, options, unit_root_doubts)
    if runner.errors == "fitted" or (result.options["part"] == "gt" and not result.parts):
        return result
    note = Note(
        "null-not-pivotal",
        "The Gaussian nulls of Ga, Pt and Pa take the changes of y and x to be uncorrelated, and the "
        'units to be alike in scale. For those three use errors="fitted" (--errors fitted).',
        warns=result.options["part"] != "gt",
    )
    return replace(result, notes=(*result.notes, note))


PROCEDURES = {"westerlund": _westerlund}
