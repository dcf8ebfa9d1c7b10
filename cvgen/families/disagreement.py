"""The note that says why the tables reject where the fitted null does not.

The fitted null is rebuilt from the tables' one, a feature of the data at a time, and the features that move
the critical value most are named, the largest first.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.parsing import listed
from cvgen.core.text import p_equals
from cvgen.results.distribution import Distribution

TABLES_DISAGREE = "tables-disagree"
_STRONG, _LEVEL = 0.01, 0.05
# A feature is named if it makes this share of the gap between the two critical values.
_NAMED_SHARE = 0.25


def only_tables_reject(statistic: float, tables: Distribution, fitted: Distribution) -> bool:
    return bool(tables.pvalue(statistic) <= _STRONG and fitted.pvalue(statistic) > _LEVEL)


def disagreement(statistic: float, tables: Distribution, stages: Sequence[tuple[str, Distribution]]) -> Note:
    """Each stage names a feature, with a null that adds it to those before. The last is the fitted null."""
    features, nulls = zip(*stages, strict=True)
    values = [null.critical_value(_LEVEL) for null in (tables, *nulls)]
    shares = np.diff(values) / (values[-1] - values[0])
    named = np.flatnonzero(shares >= min(_NAMED_SHARE, shares.max())).tolist()
    causes = [features[stage] for stage in sorted(named, key=lambda stage: -shares[stage])]
    steps = [f"{values[0]:.3g} by the tables"]
    for stage in named[:-1]:
        extent = "as well" if stage > named[0] else "allowed for"
        steps.append(f"about {values[stage + 1]:.3g} with {features[stage]} {extent}")
    steps.append(f"{values[-1]:.3g} by the fitted null")
    return Note(
        TABLES_DISAGREE,
        f"The tables reject ({p_equals(tables.pvalue(statistic))}) but the fitted null does not "
        f"({p_equals(nulls[-1].pvalue(statistic))}), mainly because of {listed(causes, 'and')}. The "
        f"{_LEVEL:.0%} critical value is {listed(steps, 'and')}. Report the fitted p-value, but with such "
        "data the test has less power.",
    )


def evenly_sized(shocks: Floats) -> Floats:
    """Gaussian shocks, [..., date, series], with the same covariance. Dates without a shock stay so."""
    noise = np.random.default_rng(0).standard_normal(shocks.shape) * shocks.any(axis=-1, keepdims=True)
    return np.asarray(np.linalg.qr(noise)[0] @ np.linalg.qr(shocks)[1])
