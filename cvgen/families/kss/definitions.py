"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import UNIT_ROOT, Definition
from cvgen.core.options import GENERAL_RULES
from cvgen.core.specification import Specification
from cvgen.families.costs import regression_work
from cvgen.families.kss.about import ABOUT
from cvgen.families.kss.design import design
from cvgen.families.kss.plan import PLAN, TRENDS
from cvgen.families.kss.statistic import kss
from cvgen.numerics.terms import Terms


def _freedom(spec: Specification, lags: int) -> int:
    # With one residual direction, the statistic is the same for all data.
    return spec.length - 2 - 2 * lags if spec.length > len(Terms(spec.trend)) + 1 else 0


DEFINITIONS = (
    Definition(
        id="kss",
        title="Kapetanios-Shin-Snell",
        about=ABOUT["kss"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary, and reverts faster the farther it is from its deterministic terms",
        trends=TRENDS,
        lag_rules=GENERAL_RULES,
        compute=kss,
        design=design,
        freedom=_freedom,
        kernel="kss",
        tables=PLAN,
        tolerance=0.002,
        work=lambda spec: 2 * regression_work(spec),
    ),
)
