"""What a version of the tables holds, for `GET /v1/tests` and for refusals to simulate."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from cvgen.core.specification import Specification
from cvgen.simulation.revisions import generator_of
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import family_of, family_options
from cvgen_db.records import Family
from cvgen_service.costs import simulation_offer
from cvgen_service.problems import HttpError
from cvgen_service.settings import Settings


def tabulated_families(catalogue: Catalogue) -> dict[str, list[dict[str, Any]]]:
    """By test. Families that another revision of a kernel made are never served, so they are left out."""
    found: dict[str, list[dict[str, Any]]] = {}
    for family, extent in _extents(catalogue).items():
        test, options = family_options(family)
        if _is_current(test, family):
            found.setdefault(test, []).append({"options": options, **extent})
    return found


def not_tabulated(catalogue: Catalogue, spec: Specification, settings: Settings) -> HttpError:
    allowed = "options that GET /v1/tests lists as tabulated"
    field, value = "options", str(spec)
    if extent := _extents(catalogue).get(family_of(spec)):
        runs = ", ".join(
            str(first) if first == last else f"{first} to {last}" for first, last in extent["nobs"]
        )
        allowed = f"nobs {runs}, with lags up to {extent['most_lags']} and fewer in short series"
        if not any(first <= spec.nobs <= float(last) for first, last in extent["nobs"]):
            field, value = "nobs", spec.options()["nobs"]
    problem, offer = f"{spec} is not tabulated, and simulation is off", simulation_offer(spec, settings)
    return HttpError(422, field, value, allowed, problem=problem, kind="not-tabulated", **offer)


def _is_current(test: str, family: Family) -> bool:
    try:
        return generator_of(test) == family.generator
    except KeyError:
        return False  # a test of a later release


@lru_cache(maxsize=2)
def _extents(catalogue: Catalogue) -> dict[Family, dict[str, Any]]:
    found = {}
    for family, extent in catalogue.store.extents().items():
        runs: list[tuple[float, float]] = [(nobs, nobs) for nobs in extent.lengths if nobs]
        runs += [(region["first"], region["last"] or math.inf) for region in extent.regions]
        found[family] = {"nobs": _merged(runs), "most_lags": extent.most_lags}
    return found


def _merged(runs: Iterable[tuple[float, float]]) -> list[list[float | str]]:
    merged: list[list[float]] = []
    for first, last in sorted(runs):
        if merged and first <= merged[-1][1] + 1:
            merged[-1][1] = max(merged[-1][1], last)
        else:
            merged.append([first, last])
    return [[first, "inf" if last == math.inf else last] for first, last in merged]
