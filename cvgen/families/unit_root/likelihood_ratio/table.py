"""The nulls' weights and the worst null's quantiles, which `tools/write_lr_table.py` simulates."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.numerics.curve import LEVELS, Curve

if TYPE_CHECKING:
    from cvgen.results.distribution import Distribution

PATH = Path(__file__).with_name("table.json")
TRENDS = ("c", "ct")
# Past the last, the fitted DF-GLS has far more power.
LENGTHS = (20, 25, 32, 40, 50, 60, 75, 95, 120, 150)
SHORTEST, LONGEST = LENGTHS[0], LENGTHS[-1]
PAST_THE_TABLE = f"at most {LONGEST} observations for lr; adf and dfgls take any number"


def null_weights(trend: str, nobs: float) -> Floats:
    return _interpolated("weights", trend, nobs)


def worst_null(spec: Specification, look_up: Callable[[Specification], Any], version: str) -> Distribution:
    """At each level, the largest of the null models' quantiles."""
    from cvgen.results.distribution import Distribution

    return Distribution(
        spec,
        Curve(LEVELS, _interpolated("quantiles", spec.trend, spec.nobs), positive=False),
        replications=float(_interpolated("replications", spec.trend, spec.nobs)[0]),
        source="table" if spec.nobs in LENGTHS else "surface",
        table_version=version,
        seed=_table()["seed"],
    )


def _interpolated(name: str, trend: str, nobs: float) -> Floats:
    """Linearly in the logarithm of T."""
    if nobs > LONGEST:
        raise InputError("nobs", nobs, PAST_THE_TABLE)
    above = max(int(np.searchsorted(LENGTHS, nobs)), 1)
    shorter, longer = LENGTHS[above - 1 : above + 1]
    share = math.log(nobs / shorter) / math.log(longer / shorter)
    low, high = (np.ravel(_table()[f"{trend} {length}"][name]) for length in (shorter, longer))
    # Nulls that only the longer series has start from no weight.
    return np.asarray((1 - share) * np.pad(low, (0, len(high) - len(low))) + share * high)


@cache
def _table() -> dict[str, Any]:
    table: dict[str, Any] = json.loads(PATH.read_text(encoding="utf-8"))
    return table
