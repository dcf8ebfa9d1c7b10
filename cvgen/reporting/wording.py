"""A series' findings in sentences."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from cvgen.core.text import format_pvalue
from cvgen.reporting.findings import Findings
from cvgen.reporting.regimes import CONFLICT, UnitRootPair
from cvgen.reporting.runs import NOT_RUN, describe_span

TREND_WORDS = {"c": "constant", "ct": "linear", "ctt": "quadratic"}


def summary(findings: Findings) -> list[str]:
    """What the tests say, and where they disagree."""
    sentences = [_on_stationarity(findings)]
    for pair in findings.whole_sample:
        sentences.append(f"Whole sample, {TREND_WORDS[pair.trend]} trend: {_on_pair(pair)}.")
    sentences.append(_on_breaks(findings))
    if findings.breaks:
        sentences += [f"Regime {describe_span(pair.series)}: {_on_pair(pair)}." for pair in findings.regimes]
    return sentences


def remarks(findings: Findings) -> list[str]:
    """Notes on the data and the tests, and why a test has no result. A shared remark has one line."""
    labels: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for entry in findings.entries():
        run = entry.run
        where = "" if len(entry.series) == len(findings.series) else f" on {describe_span(entry.series)}"
        texts = [f"{run.status}, because {run.reason}."] if run.result is None else run.result.notes
        for text in texts:
            labels[where, text][run.label] = None
    on_tests = (f"{_listed(list(names))}{where}: {text}" for (where, text), names in labels.items())
    return [*(f"Data: {note}" for note in findings.series.notes), *on_tests]


def _on_stationarity(findings: Findings) -> str:
    stationary, integrated = (findings.stationarity.pointing_to(order) for order in ("I(0)", "I(1)"))
    sides = [
        f"{_listed(labels)} {'points' if len(labels) == 1 else 'point'} to {conclusion}"
        for labels, conclusion in ((stationary, "stationarity"), (integrated, "a unit root"))
        if labels
    ]
    if findings.stationarity.conflict:
        return f"Han's tests conflict: {'; '.join(sides)}."
    return f"Han's tests: {sides[0] if sides else NOT_RUN}."


def _on_pair(pair: UnitRootPair) -> str:
    if pair.verdict == CONFLICT:
        rejecting, other = pair.runs if pair.adf.rejected else pair.runs[::-1]
        return f"the tests conflict; {rejecting.label} rejects a unit root and {other.label} does not"
    ran = [run.label for run in pair.runs if run.result is not None]
    return f"{pair.verdict} by {_listed(ran)}" if ran else NOT_RUN


def _on_breaks(findings: Findings) -> str:
    whole = findings.searches[0]
    if whole.run.result is None:
        return f"Break search: {NOT_RUN}."
    if not whole.run.rejected:
        sentence = f"Chow-Yamamoto finds no break (p-value {format_pvalue(whole.run.result.pvalue)})."
        return sentence + " Hayashi's pointwise rule would find one." * bool(whole.dates_above_pointwise)
    dates = [f"between {old} and {new}" for old, new in findings.breaks]
    count = "a break" if len(dates) <= 1 else f"{len(dates)} breaks:"
    sentence = f"Chow-Yamamoto finds {count} {_listed(dates, ';')}".rstrip() + "."
    if any(search.run.rejected and not search.split for search in findings.searches):
        sentence += " Splitting stopped at max_breaks, with a significant F left."
    return sentence


def _listed(items: Sequence[str], separator: str = "") -> str:
    if separator or len(items) < 2:
        return f"{separator} ".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"
