"""Critical values and p-values for the unit-root or stationarity test that was actually run.

The public names are those in `__all__`; every module under `cvgen` is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cvgen import families as _families  # noqa: F401  (fills the registry)
from cvgen.api.lookup import critical_values, distribution, pvalue
from cvgen.core.errors import (
    CvgenError,
    FileError,
    InputError,
    SeriesError,
    ServiceError,
    SlowSimulationWarning,
    StoreError,
)
from cvgen.core.registry import ROUTINES as _REGISTERED
from cvgen.results.distribution import Distribution
from cvgen.simulation.null_statistics import simulate
from cvgen.version import VERSION as __version__

# Imported on first use, because what they need is slow to load.
_ROUTINES = [test.function_name for test in _REGISTERED.values()]
_LAZY = {
    **dict.fromkeys(_ROUTINES, "cvgen.api.routines"),
    "Answers": "cvgen.results.answers",
    "Johansen": "cvgen.families.cointegration.johansen.result",
    "Break": "cvgen.results.result",
    "Episode": "cvgen.families.bubbles.sup_adf.result",
    "Result": "cvgen.results.result",
    "Regression": "cvgen.results.regression",
    "Client": "cvgen.nulls.client",
    "Breaks": "cvgen.workflows.breaks.result",
    "breaks": "cvgen.workflows.breaks.search",
    "PanelOrder": "cvgen.workflows.panel_order.result",
    "panel_order": "cvgen.workflows.panel_order.search",
    "Order": "cvgen.workflows.order.result",
    "order": "cvgen.workflows.order.search",
    "Screening": "cvgen.workflows.screen.result",
    "screen": "cvgen.workflows.screen.run",
    "PowerResult": "cvgen.workflows.power.results",
    "RequiredLength": "cvgen.workflows.power.results",
    "power": "cvgen.workflows.power.rates",
    "read_series": "cvgen.reading",
    "required_length": "cvgen.workflows.power.length_search",
    "Report": "cvgen.workflows.report",
    "report": "cvgen.workflows.report",
}

__all__ = [
    "Answers",
    "Break",
    "Breaks",
    "Client",
    "CvgenError",
    "Distribution",
    "Episode",
    "FileError",
    "InputError",
    "Johansen",
    "Order",
    "PanelOrder",
    "PowerResult",
    "Regression",
    "Report",
    "RequiredLength",
    "Result",
    "Screening",
    "SeriesError",
    "ServiceError",
    "SlowSimulationWarning",
    "StoreError",
    "__version__",
    "breaks",
    "critical_values",
    "distribution",
    "order",
    "panel_order",
    "power",
    "pvalue",
    "read_series",
    "report",
    "required_length",
    "screen",
    "simulate",
]

if TYPE_CHECKING:
    from cvgen.api import routines as _routines
    from cvgen.api.routines import *  # noqa: F403
    from cvgen.families.bubbles.sup_adf.result import Episode
    from cvgen.families.cointegration.johansen.result import Johansen
    from cvgen.nulls.client import Client
    from cvgen.reading import read_series
    from cvgen.results.answers import Answers
    from cvgen.results.regression import Regression
    from cvgen.results.result import Break, Result
    from cvgen.workflows.breaks.result import Breaks
    from cvgen.workflows.breaks.search import breaks
    from cvgen.workflows.order.result import Order
    from cvgen.workflows.order.search import order
    from cvgen.workflows.panel_order.result import PanelOrder
    from cvgen.workflows.panel_order.search import panel_order
    from cvgen.workflows.power.length_search import required_length
    from cvgen.workflows.power.rates import power
    from cvgen.workflows.power.results import PowerResult, RequiredLength
    from cvgen.workflows.report import Report, report
    from cvgen.workflows.screen.result import Screening
    from cvgen.workflows.screen.run import screen

    __all__ += _routines.__all__
else:  # hidden from type checkers, which would take any misspelt name for one of these
    __all__ += _ROUTINES

    def __getattr__(name: str) -> Any:
        if name in _LAZY:
            return globals().setdefault(name, getattr(import_module(_LAZY[name]), name))
        raise AttributeError(f"module 'cvgen' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
