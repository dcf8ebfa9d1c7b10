"""Critical values and p-values for the unit-root or stationarity test that was actually run.

The public names are those in `__all__`; every module under `cvgen` is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cvgen.core.errors import (
    CvgenError,
    FileError,
    InputError,
    SeriesError,
    ServiceError,
    SlowSimulationWarning,
    StoreError,
)
from cvgen.families.registry import TESTS as _TESTS
from cvgen.inference.lookup import critical_values, distribution, pvalue
from cvgen.simulation.null_statistics import simulate
from cvgen.tables.distribution import Distribution
from cvgen.version import VERSION as __version__

# Imported on first use, because what they need is slow to load.
_ROUTINES = [test.function_name for test in _TESTS.values()]
_LAZY = {
    **dict.fromkeys(_ROUTINES, "cvgen.inference.routines"),
    "bounds": "cvgen.inference.routines",
    "Johansen": "cvgen.inference.cointegration_rank",
    "johansen": "cvgen.inference.rank_search",
    "Break": "cvgen.inference.result",
    "Episode": "cvgen.inference.result",
    "Result": "cvgen.inference.result",
    "Regression": "cvgen.inference.regression",
    "Client": "cvgen.inference.client",
    "Order": "cvgen.inference.integration_order",
    "order": "cvgen.inference.order_search",
    "Screening": "cvgen.inference.screening",
    "screen": "cvgen.inference.screen_run",
    "PowerResult": "cvgen.experiments.results",
    "RequiredLength": "cvgen.experiments.results",
    "power": "cvgen.experiments.rates",
    "read_series": "cvgen.reading",
    "required_length": "cvgen.experiments.length_search",
    "Report": "cvgen.reporting",
    "report": "cvgen.reporting",
}

__all__ = [
    "Break",
    "Client",
    "CvgenError",
    "Distribution",
    "Episode",
    "FileError",
    "InputError",
    "Johansen",
    "Order",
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
    "bounds",
    "critical_values",
    "distribution",
    "johansen",
    "order",
    "power",
    "pvalue",
    "read_series",
    "report",
    "required_length",
    "screen",
    "simulate",
]

if TYPE_CHECKING:
    from cvgen.experiments.length_search import required_length
    from cvgen.experiments.rates import power
    from cvgen.experiments.results import PowerResult, RequiredLength
    from cvgen.inference import routines as _routines
    from cvgen.inference.client import Client
    from cvgen.inference.cointegration_rank import Johansen
    from cvgen.inference.integration_order import Order
    from cvgen.inference.order_search import order
    from cvgen.inference.rank_search import johansen
    from cvgen.inference.regression import Regression
    from cvgen.inference.result import Break, Episode, Result
    from cvgen.inference.routines import *  # noqa: F403
    from cvgen.inference.routines import bounds
    from cvgen.inference.screen_run import screen
    from cvgen.inference.screening import Screening
    from cvgen.reading import read_series
    from cvgen.reporting import Report, report

    __all__ += _routines.__all__
else:  # hidden from type checkers, which would take any misspelt name for one of these
    __all__ += _ROUTINES

    def __getattr__(name: str) -> Any:
        if name in _LAZY:
            return globals().setdefault(name, getattr(import_module(_LAZY[name]), name))
        raise AttributeError(f"module 'cvgen' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
