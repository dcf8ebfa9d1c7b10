"""Which cells to simulate: the shipped grid, or the part of it that a user chose."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.options import GENERAL_RULES
from cvgen.core.registry import OPTIONS, TESTS, find_test
from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import combinations, last_consecutive
from cvgen.families.validation import specify

SHIPPED_SEED = 20261220


@dataclass(frozen=True)
class Selection:
    """Values given for an option take the place of the shipped ones. Nothing given means everything."""

    tests: Sequence[str] = ()
    options: Mapping[str, Sequence[object]] = field(default_factory=dict)
    replications: int | None = None
    scale: float = 1.0


def planned_cells(selection: Selection) -> dict[Specification, int]:
    """Each feasible cell, with the replications it should have."""
    chosen = {
        name: [OPTIONS[name].parse(value) for value in values] for name, values in selection.options.items()
    }
    if float("inf") in chosen.get("nobs", ()):
        raise InputError("nobs", "inf", "finite lengths: the limit comes from the surfaces")
    cells: dict[Specification, int] = {}
    refusals: list[InputError] = []
    skipped: list[str] = []
    for definition in [find_test(test) for test in selection.tests] or TESTS.values():
        refusals.clear()
        specs = list(_cells_of(definition, chosen, refusals))
        if selection.tests and not specs:
            raise _nothing_to_do(refusals, selection)
        if chosen and refusals:
            skipped.append(
                f"{definition.id}: skipped {len(refusals)} of the combinations, such as: {refusals[0]}"
            )
        for spec in specs:
            replications = selection.replications or definition.tables.replications(spec)
            cells[spec] = round(replications * selection.scale)
    if not cells:
        raise _nothing_to_do(refusals, selection)
    for message in skipped:
        warnings.warn(message, stacklevel=2)
    return cells


def _nothing_to_do(refusals: list[InputError], selection: Selection) -> InputError:
    return (
        refusals[0] if refusals else InputError("options", dict(selection.options), "some cell to generate")
    )


def _cells_of(
    definition: Definition, chosen: Mapping[str, list[Any]], refusals: list[InputError]
) -> Iterator[Specification]:
    tables = definition.tables
    overrides = combinations(
        **{name: values for name, values in chosen.items() if name not in ("nobs", "lags")}
    )
    # A test without shipped tables has only the families that a user names.
    families = tables.families or ({},) * bool(chosen)
    distinct = {tuple({**family, **override}.items()) for family in families for override in overrides}
    searching = [rule for rule in definition.arguments.lag_rules if rule in (*GENERAL_RULES, AUTO)]
    rules = searching if tables.rules is None else tables.rules
    for family, nobs in product(map(dict, sorted(distinct, key=str)), chosen.get("nobs") or tables.sizes):
        dated = tables.break_dates is not None and "break_at" not in family
        dates = tables.break_dates(nobs) if tables.break_dates and dated else [family.get("break_at")]
        every_lag = [*tables.lags(nobs), *rules] if definition.arguments.lag_rules else [0]
        for date, lags in product(dates, chosen.get("lags") or every_lag):
            options = {**family, "nobs": nobs, "lags": lags, "break_at": date}
            try:
                spec = specify(definition.id, options)
            except InputError as refusal:
                refusals.append(refusal)  # a grid has corners that are not feasible
                continue
            # What a user names is generated even if the shipped tables go without it.
            named = "nobs" in chosen and "lags" in chosen
            for cell in (spec, *_shorter_search(definition, spec)):
                if named or tables.include is None or tables.include(cell):
                    yield cell


def _shorter_search(definition: Definition, spec: Specification) -> list[Specification]:
    """The default search length steps with T. A second length shows a surface what a step does."""
    if spec.max_lags and spec.length > last_consecutive(definition.tables.sizes) - 6:
        return [replace(spec, max_lags=spec.max_lags - 1)]
    return []
