"""A bootstrap null fitted to the series: `errors="fitted"`. `docs/fitted-null.md` describes the method."""

from cvgen.inference.fitted.budget import (
    DEFAULT_SEED,
    FEWEST_REPLICATIONS,
    MOST_REPLICATIONS,
    default_replications,
    fitted_seconds,
)
from cvgen.inference.fitted.null import FittedNull, fitted_null

__all__ = [
    "DEFAULT_SEED",
    "FEWEST_REPLICATIONS",
    "MOST_REPLICATIONS",
    "FittedNull",
    "default_replications",
    "fitted_null",
    "fitted_seconds",
]
