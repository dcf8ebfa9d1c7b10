"""The family's entries in the registry."""

from __future__ import annotations

import math
from typing import Any

from cvgen.core.definition import About, Definition, Detail, Pooling
from cvgen.families.costs import regression_work
from cvgen.families.pooled.statistic import ADF, mean_t_ratio
from cvgen.families.system_plan import PANEL

_SHARED: dict[str, Any] = {
    **PANEL,
    "trends": ("c", "ct"),
    "compute": mean_t_ratio,
    "freedom": ADF.freedom,
    "kernel": "pooled",
    "work": lambda spec: spec.variables * regression_work(spec),
}
_UNITS = " The units may differ in length. The result's parts hold each one's own test."

DEFINITIONS = (
    Definition(
        id="ips",
        title="Im-Pesaran-Shin",
        about=About(
            "The statistic is the mean of the units' ADF t ratios. Its null is the convolution of theirs, "
            "so it allows for each one's length and lag search." + _UNITS,
            ("Im, Pesaran and Shin (2003), Journal of Econometrics 115, 53-74.",),
        ),
        tail="low",
        options={"units": None},
        details={
            "standardised": Detail(
                "The statistic less its Gaussian null's mean, over that null's s.d.: the article's W."
            )
        },
        pools=Pooling("adf", "statistics"),
        **_SHARED,
    ),
    Definition(
        id="fisher",
        title="Fisher ADF",
        about=About(
            "The statistic is -2 Σ ln p over the tables' p-values for the units' ADF tests. Its null is "
            "χ², with two degrees of freedom a unit." + _UNITS,
            ("Maddala and Wu (1999), Oxford Bulletin of Economics and Statistics 61, 631-652.",),
        ),
        tail="high",
        positive=True,
        options={"nobs": math.inf, "units": None},
        pools=Pooling("adf", "pvalues"),
        **_SHARED,
    ),
)
