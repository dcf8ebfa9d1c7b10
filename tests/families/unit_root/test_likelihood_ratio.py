"""The likelihood-ratio unit-root test."""

import numpy as np
import pytest
from scipy.linalg import null_space, toeplitz
from scipy.signal import lfilter

import cvgen
from cvgen.families.unit_root.likelihood_ratio import models, table
from cvgen.families.unit_root.likelihood_ratio.likelihood import Likelihoods
from cvgen.families.unit_root.likelihood_ratio.models import Model
from cvgen.families.unit_root.likelihood_ratio.statistic import ratio_at
from cvgen.families.validation import specify
from cvgen.numerics.terms import Terms
from cvgen.simulation.batches import statistics_of
from tests.samples import walk

BURN_IN = 400


def loadings(model, nobs):
    """Of the series on its shocks, from the model's moving-average form."""
    weights = lfilter([1, model.ma], [1, -model.first, -model.second], np.eye(1, nobs + BURN_IN)[0])
    knots, sizes = np.transpose(model.volatility)
    deviations = np.exp(np.interp(np.arange(nobs) / nobs, knots, np.log(sizes)))
    deviations[: 2 + model.differences] = deviations[0]
    matrix = (np.tril(toeplitz(weights)) * np.pad(deviations, (BURN_IN, 0), "edge"))[BURN_IN:]
    return matrix.cumsum(axis=0) if model.differences else matrix


def dense_logs(model, trend, series):
    """King's density of the direction of the detrended series, for one in each row."""
    basis = null_space(Terms(trend).columns(series.shape[1]).T)
    projected = basis.T @ loadings(model, len(basis))
    factor = np.linalg.cholesky(projected @ projected.T)
    squares = (np.linalg.solve(factor, (series @ basis).T) ** 2).sum(axis=0)
    return -np.log(factor.diagonal()).sum() - len(factor) / 2 * np.log(squares)


def pvalues_under(model, trend, nobs, count=2000):
    series = np.random.default_rng(8).standard_normal((count, nobs + BURN_IN)) @ loadings(model, nobs).T
    statistics = statistics_of((specify("lr", {"nobs": nobs, "trend": trend}),), series)[0]
    return cvgen.distribution("lr", nobs=nobs, trend=trend).pvalue(statistics)


@pytest.mark.parametrize("trend", ["c", "ct", "ctt"])
def test_likelihoods_equal_those_from_dense_covariances(trend):
    some = [*models.nulls(31)[::13], *list(models.alternatives(31))[::9], Model(0, 1.1, -0.5, -1)]
    y = walk(31)
    found = Likelihoods.of(some, Terms(trend).columns(31)).logs(y)
    expected = np.array([dense_logs(model, trend, y[None])[0] for model in some])
    np.testing.assert_allclose(found - found[0], expected - expected[0], atol=1e-8)


def test_the_table_has_a_weight_for_every_null():
    for trend in table.TRENDS:
        for nobs in table.LENGTHS:
            assert len(table.null_weights(trend, nobs)) == len(models.nulls(nobs))


@pytest.mark.parametrize(("trend", "nobs"), [("c", 22), ("ct", 45)])
def test_the_null_of_most_weight_is_rejected_at_the_level(trend, nobs):
    """Between the table's lengths. No null is rejected more often, and at 5% this one is not less."""
    pvalues = pvalues_under(models.nulls(nobs)[table.null_weights(trend, nobs).argmax()], trend, nobs)
    for level in (0.01, 0.05, 0.1, 0.5):
        excess = (np.mean(pvalues <= level) - level) / np.sqrt(level * (1 - level) / len(pvalues))
        assert excess < 3 and (level != 0.05 or excess > -3)


def test_a_root_of_one_half_is_found_in_half_of_short_series():
    assert np.mean(pvalues_under(Model(0, 0.5), "ct", 57) <= 0.05) >= 0.5


def test_a_trend_changes_nothing():
    y = walk(60)
    assert cvgen.lr(y + 1e3 * np.arange(60), trend="ct").statistic == pytest.approx(ratio_at("ct", 60)(y))


def test_only_what_lies_outside_its_models_is_doubted():
    shocks = np.random.default_rng(1).standard_normal(120)
    heteroskedastic = (shocks * np.repeat([4, 1], 60)).cumsum()
    assert cvgen.adf(heteroskedastic).errors_doubtful and not cvgen.lr(heteroskedastic).errors_doubtful
    assert cvgen.lr(shocks.cumsum() + np.tile([4, -1, 0, -3], 30)).errors_doubtful


def test_the_result_claims_no_regression_and_no_independent_errors():
    result = cvgen.lr(walk(60))
    assert "regression" not in str(result) and "Lags" not in str(result)
    assert "largest" in result.method() and "independent" not in result.method()


@pytest.mark.parametrize(("nobs", "words"), [(19, "at least 20"), (151, "at most 150")])
def test_lengths_outside_the_table_are_refused(nobs, words):
    with pytest.raises(cvgen.SeriesError, match=words):
        cvgen.lr(walk(nobs))
    with pytest.raises(cvgen.InputError, match=words):
        cvgen.distribution("lr", nobs=nobs)
