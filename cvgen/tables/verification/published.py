"""The tables against critical values from the literature. None of these is ever served."""

from __future__ import annotations

import math
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from cvgen.core.registry import TESTS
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


def _length_to_rows(spec: Specification) -> float:
    return 1 - 1 / spec.nobs


def _to_degrees_of_freedom(spec: Specification) -> float:
    rows = spec.length - spec.option("period") - spec.top_lag
    return math.sqrt(TESTS[spec.test].statistic.freedom(spec, spec.top_lag) / rows)


# What a printed value is multiplied by, under the names that `sources.toml` uses.
_RESCALINGS = {"length to rows": _length_to_rows, "t to degrees of freedom": _to_degrees_of_freedom}


def check_published(catalogue: Catalogue, tests: Sequence[str]) -> Iterator[Finding]:
    """A value outside its source's noise fails. Rows that `sources.toml` leaves out are counted in a note."""
    sources = tomllib.loads((DATA / "sources.toml").read_text(encoding="utf-8"))
    compared: dict[str, list[Comparison]] = defaultdict(list)
    left_out: dict[str, Counter[str]] = defaultdict(Counter)
    for row in (row for row in published_rows() if row["test"] in tests):
        source = sources[row["source"]]
        if omission := _entry_for(row, source.get("not_compared", ())):
            left_out[row["source"]][omission["reason"]] += 1
        elif comparison := compare(catalogue, row, source):
            compared[row["source"]].append(comparison)
    for name, comparisons in compared.items():
        note = " ".join(f"{count} not compared: {reason}" for reason, count in left_out[name].items())
        yield from summarise("published", name, comparisons, note)


def published_rows() -> list[dict[str, str]]:
    """The second file spells its many options in one column, as name=value."""
    further = read_rows("published_further.csv")
    for row in further:
        row.update(word.partition("=")[::2] for word in row.pop("more").split())
    return read_rows("published.csv") + further


def compare(catalogue: Catalogue, row: Mapping[str, str], source: Mapping[str, Any]) -> Comparison | None:
    """None if the store lacks the row's distribution, and its source is not one to simulate."""
    conversion = _entry_for(row, source.get("converted", ()))
    printed = {name: text for name, text in row.items() if text and name not in _NOT_OPTIONS}
    spec = specify(row["test"], printed | conversion.get("options", {}))
    null, own_variance = catalogue.tabulated(spec), 0.0
    if null is None and source.get("simulate"):
        null = _simulated(catalogue, spec, _MORE_PRECISE * source["replications"])
        own_variance = 1 / null.replications
    if null is None:
        return None
    alpha, value = float(row["alpha"]), float(row["critical_value"])
    if "rescaling" in conversion:
        value *= _RESCALINGS[conversion["rescaling"]](spec)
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


def _entry_for(row: Mapping[str, str], entries: Sequence[Mapping[str, Any]]) -> Mapping[str, Any]:
    """The first entry that names this row, or an empty one. An entry without `rows` names them all."""
    for entry in entries:
        if all(row.get(column) in values for column, values in entry.get("rows", {}).items()):
            return entry
    return {}
