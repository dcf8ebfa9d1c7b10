"""Each kernel equals its numpy statistic on the same draws."""

import itertools
from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cvgen import InputError
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.families.validation import specify
from tests.families.twins import assert_twins, null_series

KERNELS = ("unit_root.dickey_fuller", "unit_root.phillips_perron", "unit_root.kpss")
# Kernels square the regressors' condition number, which ten waves and a long lag push to about 1e4.
TOLERANCE = 1e-6
# With under five degrees of freedom left, the fit is nearly perfect and cancels more digits. The median
# of such a statistic has a relative Monte Carlo error of about 1e-3; rounding must stay under a tenth of it.
SATURATED_TOLERANCE = 1e-4


def served_by(kernel):
    return [definition for definition in ONE_SERIES_TESTS.values() if definition.kernel == kernel]


@pytest.mark.parametrize("nobs", [27, 61])
@pytest.mark.parametrize("kernel", KERNELS)
def test_every_shipped_family_in_one_call(kernel, nobs):
    specs = []
    for definition in served_by(kernel):
        for family, lags in itertools.product(
            definition.tables.families, [0, 1, 5, *definition.arguments.lag_rules]
        ):
            with suppress(InputError):
                specs.append(specify(definition.id, {**family, "nobs": nobs, "lags": lags}))
    series = null_series(served_by(kernel)[0].null.kinds[0], 3, nobs, seed=nobs)
    nearly_saturated = {
        spec for spec in specs if ONE_SERIES_TESTS[spec.test].statistic.freedom(spec, spec.top_lag) < 5
    }
    assert_twins([spec for spec in specs if spec not in nearly_saturated], series, TOLERANCE)
    if nearly_saturated:
        assert_twins(sorted(nearly_saturated, key=str), series, SATURATED_TOLERANCE)


def test_regressions_that_share_cross_products_at_unusual_frequencies():
    specs = [
        specify(test, {"nobs": 90, "trend": "ct", "frequency": frequency, "lags": lags})
        for test in ("fourier-adf", "fourier-lm", "fourier-adf-f", "fourier-lm-f")
        for frequency, lags in [(0.7, 3), (2.5, "bic"), ("1-3", 6), (2, "t-stat"), ("auto", 2)]
    ]
    assert_twins(specs, null_series("random-walk", 17, 90, seed=1), TOLERANCE)


@pytest.mark.parametrize("test", ["fourier-adf", "fourier-lm", "fourier-gls"])
@pytest.mark.parametrize("max_frequency", [3, 7])  # few regressions are fitted singly, many in a bank
def test_fixed_lags_at_a_frequency_chosen_without_them(test, max_frequency):
    options = {"frequency": "auto", "max_frequency": max_frequency, "frequency_rule": "no-lags"}
    spec = specify(test, {"nobs": 70, "lags": 4, **options})
    assert_twins([spec], null_series("random-walk", 17, 70, seed=2), TOLERANCE)


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(data=st.data(), nobs=st.integers(12, 300), seed=st.integers(0, 2**32))
def test_any_one_specification(data, nobs, seed):
    definition = data.draw(st.sampled_from([test for kernel in KERNELS for test in served_by(kernel)]))
    options = {"nobs": nobs, "trend": data.draw(st.sampled_from(definition.arguments.trends))}
    if definition.arguments.lag_rules:
        options["lags"] = data.draw(
            st.integers(0, nobs // 5) | st.sampled_from(definition.arguments.lag_rules)
        )
    if "frequency" in definition.arguments.options:
        # GLS has to derive c̄ at a new frequency, which is slow.
        fractional = [1.3] if definition.id == "fourier-gls" else [0.4, 1.3, 2.75, "1-2"]
        options["frequency"] = data.draw(st.sampled_from([1, 4, "auto", *fractional]))
    try:
        spec = specify(definition.id, options)
    except InputError:
        assume(False)
    null = data.draw(st.sampled_from(["random-walk", "white-noise"]))
    assert_twins([spec], null_series(null, 19, nobs, seed), TOLERANCE)
