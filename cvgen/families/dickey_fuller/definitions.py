"""The augmented Dickey-Fuller t ratio and normalised bias."""

from __future__ import annotations

from functools import partial

from cvgen.core.definition import STATIONARY, UNIT_ROOT, Definition
from cvgen.core.options import SEASONAL, TRENDS
from cvgen.core.table_plan import TablePlan
from cvgen.families.costs import regression_work
from cvgen.families.dickey_fuller.about import ABOUT
from cvgen.families.dickey_fuller.design import augmented_design
from cvgen.families.dickey_fuller.plan import BIAS_TABLES, TABLES
from cvgen.families.dickey_fuller.statistic import AugmentedTest, dickey_fuller


def _define(test: str, title: str, procedure: AugmentedTest, tables: TablePlan = TABLES) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=TRENDS,
        declares=(SEASONAL,),
        compute=procedure,
        design=partial(augmented_design, procedure),
        freedom=procedure.freedom,
        kernel="dickey_fuller",
        work=regression_work,
        tables=tables,
    )


DEFINITIONS = (
    _define("adf", "Augmented Dickey-Fuller t", AugmentedTest("t", dickey_fuller)),
    _define(
        "adf-z", "Augmented Dickey-Fuller normalised bias", AugmentedTest("bias", dickey_fuller), BIAS_TABLES
    ),
)
