"""What `cvgen.breaks` finds in a series, which is what the opening table shows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.series import Series
from cvgen.families.breaks.sup_f.definitions import USUAL_BREAKS
from cvgen.nulls.backends import Backend
from cvgen.workflows.breaks.options import BreakSettings, break_settings
from cvgen.workflows.breaks.result import Breaks
from cvgen.workflows.breaks.search import find_breaks
from cvgen.workflows.report.options import Settings

# The report has the series' values and labels elsewhere, or leaves them out.
_FOR_A_PLOT = ("labels", "values")


@dataclass(frozen=True)
class DatedBreaks:
    """If nothing was `found`, not even that there is no break, `reason` says why."""

    found: Breaks | None
    reason: str | None = None

    def to_dict(self) -> dict[str, Any]:
        found = self.found and {
            key: item for key, item in self.found.to_dict().items() if key not in _FOR_A_PLOT
        }
        return {"result": found, "reason": self.reason}


def search_settings(settings: Settings) -> BreakSettings:
    """Its nulls are fitted whatever `errors` is, since no table holds for serially correlated errors."""
    if not settings.max_breaks:
        raise InputError("max_breaks", 0, "at least 1", problem="max_breaks is 0")
    shared = {name: getattr(settings, name) for name in ("trend", "alpha", "replications", "seed")}
    return break_settings(shared | {"max_breaks": min(settings.max_breaks, USUAL_BREAKS)})


def date_breaks(series: Series, settings: Settings, backend: Backend) -> DatedBreaks:
    try:
        tested = replace(series, notes=())
        return DatedBreaks(find_breaks(tested, search_settings(settings), backend, declares_work=False))
    except InputError as refusal:
        return DatedBreaks(None, str(refusal))
