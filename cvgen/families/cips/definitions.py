"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Definition, Detail
from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.families.cips.statistic import cips, freedom, null_model
from cvgen.families.system_plan import PANEL
from cvgen.numerics.lag_rules import short_bandwidth

_MOST_NUMBERS = 2_000_000


def _check(spec: Specification) -> None:
    if not spec.asymptotic and spec.variables * spec.nobs > _MOST_NUMBERS:
        raise InputError("units", spec.variables, f"at most {_MOST_NUMBERS // spec.length:,} of this length")


def _work(spec: Specification) -> float:
    fits = 1 if isinstance(spec.lags, int) else 2 + spec.top_lag
    return spec.variables * (
        spec.nobs * (2.5 + 0.5 * spec.top_lag) + fits * (8 + (2 * spec.top_lag + 6) ** 3 / 50)
    )


DEFINITIONS = (
    Definition(
        id="cips",
        title="Pesaran CIPS",
        about=About(
            "Each unit's ADF regression also holds the panel's mean: its lagged level, its change, and as "
            "many lags of that as of the unit's own. The statistic is the mean of the t ratios, none of "
            "them truncated. The units are tested on the dates that all have, and the result's parts hold "
            "each one's plain ADF test.",
            ("Pesaran (2007), Journal of Applied Econometrics 22, 265-312.",),
        ),
        tail="low",
        trends=("n", "c", "ct"),
        options={"units": None},
        lag_rules=("aic", "bic"),
        search_length=short_bandwidth,
        check=_check,
        details={"cadf": Detail("Each unit's t ratio."), "cadf_lags": Detail("Each unit's lags.")},
        compute=cips,
        freedom=freedom,
        null_model=null_model,
        kernel="cips",
        work=_work,
        **PANEL,
    ),
)
