"""The mean of the units' ADF t ratios, in a balanced panel."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.unit_root.dickey_fuller.definitions import DEFINITIONS

ADF = DEFINITIONS[0]


def unit_specification(spec: Specification) -> Specification:
    return replace(spec, test=ADF.id, family_options=())


def refuse_pooled_pvalues(spec: Specification) -> None:
    """Fisher's statistic is made from the tables' p-values, which neither numpy nor a kernel sees."""
    if spec.test == "fisher":
        raise InputError("test", spec.test, "a test that needs simulation: this one's null is exactly χ²")


def mean_t_ratio(panel: Floats, spec: Specification) -> Outcome:
    refuse_pooled_pvalues(spec)
    outcomes = [ADF.statistic.compute(y, unit_specification(spec)) for y in panel]
    mean = float(np.mean([outcome.statistic for outcome in outcomes]))
    return Outcome(mean, min(outcome.rows for outcome in outcomes), max(outcome.lags for outcome in outcomes))
