"""The script behind docs/papers.md, checked against what the papers themselves imply."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest
from statsmodels.tsa.adfvalues import mackinnonp

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def script():
    return SimpleNamespace(**runpy.run_path(str(ROOT / "examples" / "published_statistics.py")))


def test_periods_have_the_lengths_that_hayashi_states(script):
    assert (script.length_of("1955:2-1998:2"), script.length_of("1955/1-1999/8")) == (173, 536)


def test_hayashis_adf_columns_are_copied_consistently(script):
    """His p-values are MacKinnon's asymptotic ones, so a mistyped figure would stand out."""
    for _, _, _, statistic, pvalue, *_ in script.HAYASHI:
        assert mackinnonp(statistic, "ct") == pytest.approx(pvalue, abs=0.0002)


def test_han_overstates_two_fourier_lm_rejections(script):
    found = {
        row.case: row for row in script.han_comparisons(script.Recomputation()) if row.test == "Fourier LM"
    }
    for name in ("Real per capita GDP", "Industrial production"):
        assert (found[name].printed_level, found[name].levels[0]) == ("1%", "5%")
    assert not found["Imports"].changes
