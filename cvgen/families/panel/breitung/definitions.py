"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Statistic
from cvgen.core.options import UNITS
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.breitung.statistic import breitung
from cvgen.families.panel.llc.definitions import DEFINITIONS as POOLED

_LLC = POOLED[0]

DEFINITIONS = (
    replace(
        _LLC,
        id="breitung",
        title="Breitung",
        about=About(
            "Each unit's change and lagged level are cleared of its lags, and of its terms in a way that "
            "leaves them uncorrelated under the null. The statistic is their pooled t ratio, λ. A search "
            "takes the lags from each unit's ADF regression. The panel must be balanced.",
            ("Breitung (2000), Advances in Econometrics 15, 161-177.",),
        ),
        arguments=replace(shared.ONE_VARIABLE, declares=(UNITS,)),
        statistic=Statistic(
            compute=breitung, freedom=_LLC.statistic.freedom, details=shared.NORMAL_PVALUE | shared.UNIT_LAGS
        ),
        cost=shared.cost_of(
            lambda spec: 6 + shared.regression_products(spec.top_lag + 3) * (1 + isinstance(spec.lags, str))
        ),
    ),
)
