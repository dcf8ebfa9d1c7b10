"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from cvgen.core.definition import STATIONARY, UNIT_ROOT, Definition
from cvgen.core.options import SEARCH_RULES
from cvgen.families.costs import regression_work
from cvgen.families.dfgls.about import ABOUT
from cvgen.families.dfgls.statistic import GLS_DETAILS, GlsTest, gls_detrended, ols_detrended
from cvgen.families.dickey_fuller.design import augmented_design
from cvgen.families.standard_plan import standard_plan

# Lags are chosen on the OLS-detrended series, as arch does.
_PROCEDURE = GlsTest("t", gls_detrended, lag_model=ols_detrended)

DEFINITIONS = (
    Definition(
        id="dfgls",
        title="Elliott-Rothenberg-Stock DF-GLS",
        about=ABOUT["dfgls"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=("c", "ct"),
        details=GLS_DETAILS,
        compute=_PROCEDURE,
        design=partial(augmented_design, _PROCEDURE),
        freedom=_PROCEDURE.freedom,
        kernel="dickey_fuller",
        work=regression_work,
        tables=replace(standard_plan(trend=("c", "ct")), rules=SEARCH_RULES),
    ),
)
