"""What a report holds, apart from the forms that it takes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from cvgen.core.series import FailedSeries
from cvgen.workflows.panel_order.result import PanelOrder
from cvgen.workflows.report.cointegration import Cointegration
from cvgen.workflows.report.findings import Findings
from cvgen.workflows.report.options import Settings


@dataclass(frozen=True, repr=False, eq=False)
class Contents:
    findings: tuple[Findings, ...]
    settings: Settings
    failures: tuple[tuple[int, FailedSeries], ...] = ()  # each with its index among all the series
    cointegration: Cointegration | None = None
    # For data with several units: the panel's table, or why there is none.
    panel: PanelOrder | None = None
    panel_refusal: str | None = None

    @property
    def options(self) -> dict[str, Any]:
        """Every option as resolved."""
        return self.settings.to_dict()

    @property
    def table_versions(self) -> list[str]:
        results = (entry.run.result for findings in self.findings for entry in findings.entries())
        return sorted({result.table_version for result in results if result is not None})
