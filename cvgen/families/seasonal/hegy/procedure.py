"""HEGY's statistics together: a verdict at each frequency, and the differencing that they imply."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from cvgen.core.notes import Note
from cvgen.core.series import Series, transformed_name
from cvgen.core.text import p_equals
from cvgen.core.text_tables import Table
from cvgen.families.runner import Options, Runner
from cvgen.families.seasonal.hegy.parts import Part, every_part, frequencies
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.result import Result, extended, statistics_table

_ALPHA = 0.05
_JOINT = {"seasonal": "every seasonal frequency", "all": "every frequency"}


@dataclass(frozen=True, kw_only=True, repr=False)
class SeasonalResult(Result):
    """The test at the frequency that was asked for. `parts` holds those at all the others."""

    def _exhibit(self) -> Exhibit:
        usual = super()._exhibit()
        if not self.parts:
            return usual
        name = self.name and f": {transformed_name(self.name, self.transformations)}"
        facts = [Fact("Null hypothesis", f"{self.null_hypothesis}, or at that of each other row")]
        facts.append(Fact("Rejects for", "low values of t, and high values of F"))
        facts += [fact for fact in usual.facts[1:] if fact.label not in dict(self.findings)]
        advice = f"Differencing at {_ALPHA:.0%}: {dict(self.findings)['Differencing']}."
        whole = replace(self, title="HEGY", null_hypothesis="it has a unit root at a given frequency")
        title = f"HEGY{name or ''}"
        return replace(usual, title=title, facts=facts, conclusion=advice, method=whole._method())

    def _option_rows(self) -> list[tuple[str, str]]:
        return [row for row in super()._option_rows() if row[0] != "Part" or not self.parts]

    def _statistics(self) -> Table:
        """The seasons lead, since they are what the test is run for."""
        results, period = [self, *self.parts.values()], self.options["period"]
        order = ["seasonal", *frequencies(period)[1:], "zero", "all"]
        results.sort(key=lambda result: order.index(result.options["part"]))
        labels = (
            f"{_where(one.options['part'], period)} ({'t' if one.rejects == 'low' else 'F'})"
            for one in results
        )
        return statistics_table(zip(labels, results, strict=True), "frequency")


def _at_every_frequency(runner: Runner, test: str, series: Series, options: Options) -> SeasonalResult:
    spec = runner.specify(test, series, options)
    period, asked_part, bare = spec.option("period"), spec.option("part"), replace(series, notes=())
    parts = every_part(period) if runner.companions else [asked_part]
    each = {part: {**options, "period": period, "part": part} for part in parts}
    specs = [runner.specify("hegy", bare, own) for own in each.values()]
    with runner.expecting(specs, "testing at each frequency"):
        results = {
            part: _worded(runner.run("hegy", series if part == asked_part else bare, own))
            for part, own in each.items()
        }
    asked = results[asked_part]
    if not runner.companions:
        return extended(asked, SeasonalResult)
    roots = [part for part in frequencies(period) if results[part].pvalue > _ALPHA]
    filter_, advice = differencing(roots, period, dummies=spec.option("means") == "seasonal")
    findings = [(_where(part, period).capitalize(), _verdict(result)) for part, result in results.items()]
    read = [Note("period-from-dates", f"The period, {period}, was read from the dates.")] * (
        options.get("period") is None
    )
    return extended(
        asked,
        SeasonalResult,
        parts={str(part): result for part, result in results.items() if part != asked_part},
        details={"differencing": filter_},
        findings=(*findings, ("Differencing", advice)),
        notes=(*asked.notes, *read),
    )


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
    return product, f"apply {product}, though low power can also leave a root not rejected"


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
    where = _where(result.options["part"], result.options["period"])
    lacks = (
        "it lacks one at some of them"
        if result.options["part"] in _JOINT
        else f"it has no unit root at {where}"
    )
    return replace(
        result,
        title=f"{result.title} at {where}",
        null_hypothesis=f"the series has a unit root at {where}",
        alternative=lacks,
    )


def _verdict(result: Result) -> str:
    figures = f"{'t' if result.rejects == 'low' else 'F'} = {result.statistic:.3f}"
    verdict = "rejected" if result.pvalue <= _ALPHA else "not rejected"
    return (
        f"{figures}, {p_equals(result.pvalue)}: unit root{'s' * (result.options['part'] in _JOINT)} {verdict}"
    )


PROCEDURES = dict.fromkeys(("hegy", "hegy-f"), _at_every_frequency)
