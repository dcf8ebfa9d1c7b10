"""The mean t ratio of ADF regressions that also hold the panel's mean.

In an unbalanced panel a date's means are over the units that have a row there, as in plm. The mean level
then steps whenever units enter or leave, by amounts that depend on where they stand. The null depends on
those steps, so the specification holds the levels at which the groups of units enter.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.outcome import Outcome
from cvgen.core.parsing import as_word
from cvgen.core.series import Panel, Series
from cvgen.core.specification import Specification
from cvgen.families.panel.spans import (
    START,
    STOP,
    groups_of,
    length_for_lags,
    panel_options,
    spans_of,
    unit_table,
)
from cvgen.families.panel.sums import each_unit
from cvgen.families.panel.unit_regression import UnitFit, lag_rows, term_count, term_rows


class Averaging(NamedTuple):
    """Row 0 of the means is the lagged level, and row 1 + j the change at lag j; each has a value a date."""

    # The changes that a unit must already have made, to count in each mean.
    needs: Any
    # One over the number of units in each mean, or zero.
    shares: Floats
    # The mean level at entry of the units in the mean level, as a multiple of the panel's typical change.
    steps: Floats


def freedom(spec: Specification, lags: int) -> int:
    return length_for_lags(spec, lags) - 4 - 3 * lags - term_count(spec)


def from_entry(spec: Specification) -> bool:
    """Whether levels are measured from each unit's first value, and the steps then added."""
    return spec.has_constant and spec.option("spans") is not None


def options_from_data(data: Series, options: Mapping[str, Any]) -> dict[str, Any]:
    settled = panel_options(data, options)
    if "spans" not in settled or not isinstance(data, Panel) or as_word(options.get("trend")) == "n":
        return settled
    largest, spans = np.nanmax(np.abs(data.values)), spans_of(data)
    units = [member.values / largest for member in data.members]
    typical = np.sqrt(np.mean(np.concatenate([np.diff(unit) for unit in units]) ** 2))
    groups = np.unique(spans, axis=0, return_inverse=True)[1].ravel()
    levels = np.bincount(groups, [unit[0] for unit in units]) / np.bincount(groups)
    return settled | {"entry_levels": ",".join(f"{level:.10g}" for level in (levels - levels[0]) / typical)}


def entry_levels(spec: Specification) -> list[float]:
    text = spec.option("entry_levels")
    return [0.0] * len(groups_of(spec)) if text is None else list(map(float, text.split(",")))


@lru_cache(maxsize=16)
def averaging(spec: Specification) -> Averaging:
    """With fixed lags a unit counts once it has them all. A search averages all the units it can."""
    top, dates = spec.top_lag, np.arange(spec.length - 1)
    needs = np.full(top + 2, top) if isinstance(spec.lags, int) else np.append(0, np.arange(top + 1))
    counts, steps = np.zeros((top + 2, len(dates))), np.zeros(len(dates))
    for (start, stop, count), level in zip(groups_of(spec), entry_levels(spec), strict=True):
        present = count * ((start + needs[:, None] <= dates) & (dates < stop - 1))
        counts, steps = counts + present, steps + level * present[0]
    shares = (counts > 0) / np.maximum(counts, 1)
    return Averaging(needs, shares, steps * shares[0])


def _means(panel: Floats, spec: Specification) -> Floats:
    table, (needs, shares, steps) = unit_table(spec), averaging(spec)
    dates, changes = np.arange(spec.length - 1), np.diff(panel)
    levels = panel[:, :-1] - np.take_along_axis(panel, table[:, [START]], 1) * from_entry(spec)
    means = np.empty(shares.shape)
    for row, need in enumerate(needs):
        present = (table[:, [START]] + need <= dates) & (dates < table[:, [STOP]] - 1)
        means[row] = np.sum((np.roll(changes, row - 1, axis=1) if row else levels) * present, axis=0)
    means *= shares
    means[0] += steps * np.sqrt(
        np.mean(changes[(table[:, [START]] <= dates) & (dates < table[:, [STOP]] - 1)] ** 2)
    )
    return means


def cips(panel: Floats, spec: Specification) -> Outcome:
    terms, means, starts = term_count(spec), _means(panel, spec), iter(unit_table(spec)[:, START])

    def fitted(unit: Floats, top: int) -> UnitFit:
        changes, start = np.diff(unit), next(starts)
        rows = changes.shape[1]
        own = means[: top + 2, start : start + rows]
        lagged = np.stack([lag_rows(changes, top), own[2:]], axis=1).reshape(-1, rows)
        columns = np.vstack([term_rows(terms, rows), own[:2], lagged, unit[:, :-1], changes])
        try:
            return UnitFit.of(columns, terms + 2, 2, top, spec.lags)
        except SeriesError:
            problem = "it is fitted perfectly by its own past and the panel's mean"
            allowed = "series that vary at random, none of which dwarfs the rest or has its dates to itself"
            raise SeriesError("series", None, allowed, problem=problem) from None

    fits = each_unit(panel, spec, fitted)
    ratios, lags = [fit.t_ratio for fit in fits], [fit.lags for fit in fits]
    details = {"cadf": ratios, "cadf_lags": lags}
    return Outcome(float(np.mean(ratios)), spec.length - 1 - max(lags), max(lags), details=details)
