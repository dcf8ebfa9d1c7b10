"""Statistics that are ratios of quadratic forms in normals, whose distribution needs no simulation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.numerics.lag_rules import long_bandwidth, short_bandwidth
from cvgen.numerics.quadratic_form import probability_negative
from cvgen.numerics.terms import candidate_terms
from cvgen.results.distribution import Distribution
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.verification.findings import Comparison, Finding, summarise

_SIZES = (23, 44, 57, 107, 230)
_FREQUENCIES = (1, 2, 5, "1-2", "1-5")
_PVALUES = np.array([0.005, 0.01, 0.05, 0.1, 0.3, 0.5, 0.8, 0.97])


def exact_pvalues(spec: Specification, statistics: Floats) -> Floats:
    """For KPSS with a fixed bandwidth, Fourier or not, and for the unaugmented normalised bias."""
    nobs = spec.length
    columns, running_sum = candidate_terms(spec)[0].columns(nobs), np.tri(nobs)
    if spec.test == "adf-z":
        residual = _residual_space(columns[1:])
        level, change = residual.T @ running_sum[:-1], residual.T @ np.eye(nobs)[1:]
        numerator, denominator = (nobs - 1) * (level.T @ change + change.T @ level) / 2, level.T @ level
        sign = 1
    else:
        residual = _residual_space(columns)
        distance = np.abs(np.subtract.outer(np.arange(nobs), np.arange(nobs)))
        bartlett = np.maximum(1 - distance / (spec.top_lag + 1), 0)
        sums = running_sum @ residual
        numerator, denominator = sums.T @ sums / nobs, residual.T @ bartlett @ residual
        sign = -1
    return np.array(
        [probability_negative(sign * np.linalg.eigvalsh(numerator - x * denominator)) for x in statistics]
    )


def _residual_space(columns: Floats) -> Floats:
    return np.asarray(np.linalg.qr(columns, mode="complete")[0][:, columns.shape[1] :])


def compare_exactly(spec: Specification, null: Distribution) -> Comparison:
    return Comparison(spec, _PVALUES, exact_pvalues(spec, null.critical_value(_PVALUES)))


def check_exact(catalogue: Catalogue, tests: Sequence[str]) -> Iterator[Finding]:
    cases = {
        "adf-z": [{"trend": trend, "nobs": nobs} for trend, nobs in product(("n", "c", "ct", "ctt"), _SIZES)],
        "kpss": list(_kpss_cases([None])),
        "fourier-kpss": list(_kpss_cases(_FREQUENCIES)),
    }
    for test in (name for name in cases if name in tests):
        specs = [specify(test, options) for options in cases[test]]
        found = (compare_exactly(spec, null) for spec in specs if (null := catalogue.tabulated(spec)))
        yield from summarise("exact", test, found)


def _kpss_cases(frequencies: Sequence[object]) -> Iterator[dict[str, object]]:
    for frequency, trend, nobs in product(frequencies, ("c", "ct"), _SIZES):
        for lags in (0, short_bandwidth(nobs), long_bandwidth(nobs) if nobs < 200 else 22):
            yield {"trend": trend, "nobs": nobs, "lags": lags, "frequency": frequency}
