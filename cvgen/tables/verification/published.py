"""The tables against critical values from the literature. None of these is ever served."""

from __future__ import annotations

import math
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.results.distribution import Distribution
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.on_the_spot import simulate_cell
from cvgen.tables.verification.findings import Comparison, Finding, summarise
from cvgen.tables.verification.references import DATA, read_rows

# Of a thousand values, one lies this far out by chance about one time in three.
_STANDARD_ERRORS = 3.5
_MORE_PRECISE, _MOST_REPLICATIONS = 4, 2**16
_NOT_OPTIONS = ("source", "test", "alpha", "critical_value")


def check_published(catalogue: Catalogue, tests: Sequence[str]) -> Iterator[Finding]:
    """A value outside its source's noise fails, unless `sources.toml` says why it should differ."""
    sources = tomllib.loads((DATA / "sources.toml").read_text(encoding="utf-8"))
    matched: dict[str, list[Comparison]] = defaultdict(list)
    explained: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for row in published_rows():
        source = sources[row["source"]]
        comparison = compare(catalogue, row, source) if row["test"] in tests else None
        if comparison is None:
            continue
        reason = _reason(row, comparison, source.get("differs", ())) if comparison.share > 1 else None
        if reason is None:
            matched[row["source"]].append(comparison)
        else:
            explained[row["source"]][reason] += 1
    for name in dict.fromkeys([*matched, *explained]):
        note = " ".join(f"{count} not matched: {reason}" for reason, count in explained[name].items())
        nothing_left = Finding("published", name, 0, None, None, 0.0, "")
        yield replace(next(summarise("published", name, matched[name]), nothing_left), note=note)


def published_rows() -> list[dict[str, str]]:
    """The second file spells its many options in one column, as name=value."""
    further = read_rows("published_further.csv")
    for row in further:
        row.update(word.partition("=")[::2] for word in row.pop("more").split())
    return read_rows("published.csv") + further


def compare(catalogue: Catalogue, row: Mapping[str, str], source: Mapping[str, Any]) -> Comparison | None:
    spec = specify(
        row["test"], {name: text for name, text in row.items() if text and name not in _NOT_OPTIONS}
    )
    null, own_variance = catalogue.tabulated(spec), 0.0
    if null is None and source.get("simulate"):
        null = _simulated(catalogue, spec, _MORE_PRECISE * source["replications"])
        own_variance = 1 / null.replications
    if null is None:
        return None
    alpha, value = float(row["alpha"]), float(row["critical_value"])
    rounding = 0.5 * 10.0 ** -len(row["critical_value"].partition(".")[2])
    error = math.sqrt(alpha * (1 - alpha) * (1 / source["replications"] + own_variance))
    noise = _STANDARD_ERRORS * error + rounding * null.pdf(value)
    return Comparison(spec, np.array([null.pvalue(value)]), np.array([alpha]), noise)


@lru_cache(maxsize=256)
def _simulated(catalogue: Catalogue, spec: Specification, replications: int) -> Distribution:
    """The source's own noise would swamp any more precision."""
    cell = simulate_cell(
        spec, most_replications=min(replications, _MOST_REPLICATIONS), progress=lambda done: None
    )
    return catalogue.from_cell(spec, cell, "simulation")


def _reason(
    row: Mapping[str, str], comparison: Comparison, exceptions: Sequence[Mapping[str, Any]]
) -> str | None:
    """An explanation covers the rows that it names, and only up to the error in p that it states."""
    for exception in exceptions:
        named = all(row.get(column) in values for column, values in exception.get("rows", {}).items())
        if named and comparison.errors[0] <= exception["up_to"]:
            return str(exception["reason"])
    return None
