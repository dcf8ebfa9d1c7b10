"""Which of a variable's tests to believe, and the order that it gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from cvgen.core.text import p_equals
from cvgen.results.result import Result

_NAMES = {"ips": "IPS", "cips": "CIPS"}


class Verdict(NamedTuple):
    dependent: bool
    believed: str
    order: int | None
    reasons: tuple[str, ...]


def verdict_of(
    levels: Mapping[str, Result],
    differences: Mapping[str, Result],
    alpha: float,
    of_mean: Callable[[], Result],
) -> Verdict:
    """One test is chosen before any is read, since the best of five would reject far too often.

    IPS lets each unit have its own root. CIPS does too, and takes out a common factor, which would otherwise
    cost the others their size or their power. `of_mean` tests that factor, the units' mean, for a unit root.
    """
    cd = levels.get("cd")
    dependent = cd is not None and cd.pvalue <= alpha
    believed = "cips" if dependent and "cips" in levels and "cips" in differences else "ips"
    finding = "The units are correlated" if dependent else "No correlation between the units is found"
    opening = f"{finding}, so believe {_NAMES[believed]}, which"
    if levels[believed].pvalue > alpha:
        if differences[believed].pvalue <= alpha:
            return Verdict(
                dependent, believed, 1, (f"{opening} rejects unit roots only in the differences.",)
            )
        reason = f"{opening} rejects unit roots in neither the levels nor the differences."
        # CIPS has little power in a short panel, and under a fitted null IPS keeps its size too.
        if (second := differences["ips"]).errors == "fitted" and second.pvalue <= alpha:
            return Verdict(dependent, believed, 1, (reason, "IPS rejects them in the differences."))
        return Verdict(dependent, believed, None, (reason, "The panel is I(2), or too short to show I(1)."))
    reasons = [f"{opening} finds that at least some units are stationary."]
    if "hadri" in levels and levels["hadri"].pvalue <= alpha:
        reasons.append("Hadri rejects that all are, so the panel is mixed, or very persistent.")
    if believed == "cips" and (shared := of_mean()).pvalue > alpha:
        reasons.append(
            "That holds apart from what the units share. Their mean may have a unit root "
            f"(ADF {p_equals(shared.pvalue)}), which would make them all I(1)."
        )
    return Verdict(dependent, believed, 0, tuple(reasons))
