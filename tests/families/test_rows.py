"""`nobs_used` leads back to the length of the series."""

from contextlib import suppress

import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller

import cvgen
from cvgen.core.registry import TESTS
from cvgen.families.rows import presample, specify_lookup
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from tests.samples import arma_walks, lookup_options

NOBS = 64
VARIANTS = [
    {},
    {"lags": "t-stat"},
    {"lags": "aic"},
    {"lags": 3},
    {"lags": 1, "x_lags": 3},
    {"lags": "long"},
    {"lags": 2, "seasonal": 4},
]


@pytest.mark.parametrize("test", [test for test in TESTS if test != "fisher"])  # which has no regression
def test_the_rows_that_a_statistic_reports_give_back_its_specification(test):
    definition, specs = TESTS[test], {}
    for variant in VARIANTS:
        options = needed_options(test) | variant
        with suppress(cvgen.InputError):
            specs[specify(test, {**options, "nobs": NOBS})] = options
    assert specs
    for spec, options in specs.items():
        of_each = spec.max_lags is not None and (spec.is_panel or "x_lags" in definition.accepted)
        if of_each or presample(definition, spec.options() | {"lags": 0}) is None:
            with pytest.raises(cvgen.InputError, match="does not give T"):
                specify_lookup(test, {**options, "nobs_used": NOBS})
            continue
        walks = np.random.default_rng(3).standard_normal((spec.variables, NOBS)).cumsum(axis=1)
        values = standardise(walks[0] if definition.data.is_one_series else walks, centre=spec.has_constant)
        outcome = definition.statistic.compute(values, spec)
        chosen = {"lags_used": outcome.lags} if spec.max_lags is not None else {}
        assert specify_lookup(test, {**options, "nobs_used": outcome.rows, **chosen}) == spec


def needed_options(test):
    given = lookup_options(test)
    missing = [name for name, value in TESTS[test].arguments.options.items() if value is None]
    return given | {
        name: {"frequency": 1, "break_at": 30, "period": 4}[name] for name in missing if name not in given
    }


def test_what_statsmodels_prints_after_a_search_gives_the_routines_pvalue():
    y = arma_walks()[1]
    statistic, _, lags, rows, *_ = adfuller(y, regression="ct")
    found = cvgen.pvalue("adf", statistic, nobs_used=rows, lags="aic", lags_used=lags, trend="ct")
    assert lags > 0 and found == pytest.approx(cvgen.adf(y, trend="ct").pvalue, rel=1e-9)


@pytest.mark.parametrize(
    ("test", "options", "field", "words"),
    [
        ("adf", {"nobs_used": 54, "nobs": 57}, "nobs_used", "not both"),
        ("adf", {"nobs_used": 54, "lags": "aic"}, "lags_used", "lags that were chosen"),
        ("adf", {"nobs_used": 54, "lags": "aic", "max_lags": 2, "lags_used": 3}, "lags_used", "at most"),
        ("adf", {"nobs_used": 54, "lags": 2, "lags_used": 2}, "lags_used", "only with lags = aic"),
        ("adf", {"nobs": 57, "lags": "aic", "lags_used": 2}, "lags_used", "only with nobs_used"),
        ("adf", {"nobs_used": "inf"}, "nobs_used", "whole number"),
        ("adf", {"nobs_used": 1}, "nobs_used", "means nobs = 2"),
        ("adf", {"nobs_used": 54, "period": 4}, "period", "takes no option"),
        ("hegy", {"nobs_used": 54}, "period", "required"),
        ("bls", {"nobs_used": 54}, "nobs_used", "depend on the data"),
    ],
)
def test_rows_that_do_not_settle_the_length_are_refused(test, options, field, words):
    with pytest.raises(cvgen.InputError, match=words) as refusal:
        cvgen.distribution(test, **options)
    assert refusal.value.field == field
