"""The Dickey-Fuller tables against MacKinnon's (1996) finite-sample distribution functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from cvgen.families.validation import specify
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.verification.findings import Comparison, Finding, summarise
from cvgen.tables.verification.references import read_rows


def check_mackinnon(catalogue: Catalogue, tests: Sequence[str]) -> Iterator[Finding]:
    for test, test_rows in groupby(read_rows("mackinnon.csv"), key=lambda row: row["test"]):
        if test not in tests:
            continue
        comparisons = []
        for (trend, nobs), rows in groupby(test_rows, key=lambda row: (row["trend"], row["nobs"])):
            statistics, pvalues = np.array(
                [(row["statistic"], row["pvalue"]) for row in rows], dtype=np.float64
            ).T
            spec = specify(test, {"trend": trend, "nobs": nobs})
            if null := catalogue.tabulated(spec):
                comparisons.append(Comparison(spec, null.pvalue(statistics), pvalues))
        yield from summarise("MacKinnon", test, comparisons)
