"""Sparse and floored series, which only long lags fit perfectly."""

import re

import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller

import cvgen

STOPPED = np.r_[5, 3, 8, 2, 6, 4, 7, 1, np.zeros(28)]
ONCE = np.r_[np.zeros(30), 9, np.zeros(5)]


@pytest.mark.parametrize("y", [STOPPED, ONCE])
def test_a_default_search_is_shortened_with_a_note(y):
    result = cvgen.adf(y, trend="c")
    assert f"shortened to at most {result.max_lags}" in result.notes[0]
    assert result.statistic == pytest.approx(
        adfuller(y, maxlag=result.max_lags, regression="c", result_object=False)[0]
    )
    assert result.pvalue == cvgen.adf(y, trend="c", max_lags=result.max_lags).pvalue


@pytest.mark.parametrize("y", [STOPPED, ONCE])
@pytest.mark.parametrize("option", ["lags", "max_lags"])
def test_lags_that_were_given_are_refused_with_the_cause_and_advice_that_works(y, option):
    with pytest.raises(cvgen.SeriesError, match=r"all but [28] of its 35 steps") as caught:
        cvgen.adf(y, **{option: 9})
    name, most = re.fullmatch(r"(\w+) of at most (\d+)", caught.value.allowed).groups()
    assert name == option
    assert -10 < cvgen.adf(y, **{name: int(most)}).statistic < 0


def test_a_series_with_no_randomness_is_still_refused():
    with pytest.raises(cvgen.SeriesError, match="repeats a pattern"):
        cvgen.adf(np.tile([3, 1, 4, 2], 15))
    with pytest.raises(cvgen.SeriesError, match="trend, waves, breaks or lags"):
        cvgen.adf(np.arange(60))
