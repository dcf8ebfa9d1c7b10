"""HEGY's statistics together: a verdict at each frequency, and the differencing that they imply."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.progress import announced_wait
from cvgen.core.series import Series
from cvgen.core.text import p_equals
from cvgen.families.hegy.parts import Part, every_part, frequencies
from cvgen.families.validation import specify
from cvgen.inference.fitted import fitted_seconds
from cvgen.inference.null_sources import NullSource
from cvgen.inference.one_test import analyse_alone
from cvgen.inference.result import Result
from cvgen.simulation.workload import available_cores

_ALPHA = 0.05
_JOINT = {"seasonal": "every seasonal frequency", "all": "every frequency"}


def with_other_frequencies(
    asked: Result, series: Series, options: Mapping[str, Any], nulls: NullSource
) -> Result:
    period, bare = asked.period, replace(series, notes=())
    with announced_wait("drawing a fitted null at each other frequency", _seconds_left(asked)):
        results = {
            part: _worded(
                asked
                if part == asked.part
                else analyse_alone("hegy", bare, {**options, "period": period, "part": part}, nulls)
            )
            for part in every_part(period)
        }
    roots = [part for part in frequencies(period) if results[part].pvalue > _ALPHA]
    filter_, advice = differencing(roots, period, dummies=asked.means == "seasonal")
    findings = [(_where(part, period).capitalize(), _verdict(result)) for part, result in results.items()]
    read = [f"The period, {period}, was read from the dates."] * (options.get("period") is None)
    return replace(
        results.pop(asked.part),
        parts={str(part): result for part, result in results.items()},
        details={"differencing": filter_},
        findings=(*findings, ("Differencing", advice)),
        notes=(*asked.notes, *read),
    )


def _seconds_left(asked: Result) -> float:
    if asked.errors != "fitted":
        return 0.0
    each = fitted_seconds(specify(asked.test, asked.options), asked.replications)
    return (len(every_part(asked.period)) - 1) * each / available_cores()


def differencing(roots: list[Part], period: int, *, dummies: bool) -> tuple[str, str]:
    """The lag polynomial that has these frequencies' unit roots, and the same in words."""
    fixed = "; seasonal dummies suit any seasons" * dummies
    if roots == frequencies(period):
        return f"1 - L^{period}", f"take the seasonal difference, 1 - L^{period}"
    if roots == ["zero"]:
        return "1 - L", f"take the first difference, 1 - L{fixed}"
    if not roots:
        return "1", f"none is needed{fixed}"
    product = "".join(f"({_factor(part, period)})" for part in roots)
    return product, f"apply {product}, though a root can also stand for want of power"


def _factor(part: Part, period: int) -> str:
    if isinstance(part, str):
        return "1 - L" if part == "zero" else "1 + L"
    middle = round(-2 * math.cos(2 * math.pi * part / period), 3)
    size = "" if abs(middle) == 1 else f"{abs(middle):g} "
    return f"1 {'-' if middle < 0 else '+'} {size}L + L^2" if middle else "1 + L^2"


def _where(part: Part, period: int) -> str:
    if part == "zero" or part in _JOINT:
        return _JOINT.get(str(part), "frequency zero")
    return f"the cycle of {2 if isinstance(part, str) else period / part:.3g} periods"


def _worded(result: Result) -> Result:
    where = _where(result.part, result.period)
    lacks = "it lacks one at some of them" if result.part in _JOINT else f"it has no unit root at {where}"
    return replace(
        result,
        title=f"{result.title} at {where}",
        null_hypothesis=f"the series has a unit root at {where}",
        alternative=lacks,
    )


def _verdict(result: Result) -> str:
    figures = f"{'t' if result.rejects == 'low' else 'F'} = {result.statistic:.3f}"
    verdict = "rejected" if result.pvalue <= _ALPHA else "not rejected"
    return f"{figures}, {p_equals(result.pvalue)}: unit root{'s' * (result.part in _JOINT)} {verdict}"
