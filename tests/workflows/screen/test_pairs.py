"""A test for cointegration on every pair."""

import tracemalloc
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests
from statsmodels.tsa.stattools import coint

import cvgen


def walks(nobs, count):
    return np.random.default_rng(5).standard_normal((nobs, count)).cumsum(axis=0)


def test_every_pair_equals_statsmodels_with_the_earlier_column_as_y(monkeypatch):
    monkeypatch.setattr("cvgen.engine.pipeline.Pipeline.answer", lambda *_: pytest.fail("not by the kernel"))
    frame = pd.DataFrame(walks(120, 5), columns=list("ABCDE"))
    found = cvgen.screen("engle-granger", frame, lags=2)
    pairs = list(combinations(frame, 2))
    assert found.names == tuple(f"{y} on {x}" for y, x in pairs)
    expected = [coint(frame[y], frame[x], maxlag=2, autolag=None)[0] for y, x in pairs]
    np.testing.assert_allclose(found.statistic, expected, atol=1e-8)
    np.testing.assert_allclose(found.pvalue_adjusted, multipletests(found.pvalue, method="fdr_bh")[1])


def test_awkward_pairs_get_the_routines_answer_or_its_reason():
    frame = pd.DataFrame(walks(120, 4), columns=list("ABCD"))
    frame = frame.assign(copy=2 * frame.A + 1, dummy=frame.index // 60)
    frame.loc[:9, "B"] = np.nan
    found = cvgen.screen("engle-granger", frame)
    for name, pvalue in zip(found.names, found.pvalue, strict=True):
        y, x = name.split(" on ")
        if x == "dummy" or name == "A on copy":
            assert ("--exog" if x == "dummy" else "collinear") in found.problems[name]
        else:
            assert pvalue == pytest.approx(cvgen.engle_granger(frame[y], frame[x]).pvalue, abs=1e-8)
    assert "trimmed" in " ".join(found.notes["A on B"]).lower()


def test_a_wrong_option_is_refused_once():
    with pytest.raises(cvgen.InputError, match="trend"):
        cvgen.screen("engle-granger", walks(60, 3), trend="cubic")


def test_memory_grows_with_the_results_and_not_with_the_pairs_data():
    data = walks(500, 120)
    cvgen.screen("engle-granger", data[:, :40])
    tracemalloc.start()
    found = cvgen.screen("engle-granger", data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    chunks = 4 * 2**21 * cvgen.simulation.workload.available_cores()
    assert peak < 10 * data.nbytes + 300 * len(found) + chunks
