"""The cells that the shipped tables hold."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.specification import Specification
from cvgen.families.standard_plan import standard_plan

TRENDS = ("n", "c", "ct")


def _replications(spec: Specification) -> int:
    return 1024 * (768 if spec.nobs <= 40 else 512 if spec.nobs <= 260 else 384)


PLAN = replace(standard_plan(trend=TRENDS), replications=_replications)
