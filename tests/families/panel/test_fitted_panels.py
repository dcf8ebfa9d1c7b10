"""The null that is fitted to a whole panel."""

import numpy as np
import pytest

import cvgen
from cvgen.families.panel.error_model import with_unit_roots, without_unit_roots
from cvgen.families.panel.resampling import ResampledPanel
from cvgen.families.validation import specify
from cvgen.lanes.arrays import aligned_empty
from tests.families.panel.samples import FEW_DRAWS, codes, panel


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_detrending_leaves_no_bias_in_the_pooled_coefficient(trend):
    """Uncorrected, it would be 0.05 to 0.13 too low at T = 30."""
    values = panel(units=2000, nobs=60, root=0.5).to_numpy().T[:, 30:]
    model = without_unit_roots(values, specify("hadri", {"nobs": 30, "units": 2000, "trend": trend}))
    assert model.ar[:, 0].mean() == pytest.approx(0.5, abs=3.5 * 1.2 / values.size**0.5)
    assert model.ar[:, 0].std() < 0.05


def test_units_keep_their_own_coefficients_as_far_as_they_differ():
    values = np.vstack([panel(ar=ar, seed=seed, nobs=200).T for seed, ar in enumerate((0.0, 0.6))])
    model = with_unit_roots(values, specify("llc", {"nobs": 200, "units": 24}))
    assert model.ar[:, 0].reshape(2, -1).mean(axis=1) == pytest.approx([0.0, 0.6], abs=3.5 / 2400**0.5)
    assert not model.drifts


def test_a_draws_shocks_are_the_datas_with_one_sign_a_date():
    values = np.stack([panel(units=3, seed=seed, ar=0.3).T for seed in (1, 2)], axis=1).reshape(6, 50)
    model = with_unit_roots(values, specify("kao", {"nobs": 50, "units": 3, "variables": 2}))
    ResampledPanel(model.ar, model.shocks, model.path, True, True, 0).fill(0, out := aligned_empty(1, 6, 50))
    changes = np.diff(out[0, ..., 5].reshape(3, 2, 50)[:, ::-1], prepend=0)
    shocks = changes.copy()
    for lag in range(1, model.ar.shape[1] + 1):
        shocks[..., lag:] -= model.ar[:, lag - 1] @ changes[..., :-lag]
    signs = shocks[..., 1:] / model.shocks[..., 1:]
    np.testing.assert_allclose(signs, np.broadcast_to(np.sign(signs[0, 0]), signs.shape))
    assert 10 < np.sum(signs[0, 0] > 0) < 39


@pytest.mark.parametrize(
    ("test", "process"), [("llc", {"loading": 1.5, "ar": 0.5}), ("hadri", {"root": 0.0, "ar": 0.5})]
)
def test_size_where_the_gaussian_null_fails(test, process):
    count = 80
    found = [
        getattr(cvgen, test)(
            panel(seed=seed, nobs=30, **process).to_numpy(), errors="fitted", replications=99
        )
        for seed in range(count)
    ]
    assert np.mean([result.pvalue <= 0.05 for result in found]) < 0.05 + 3 * (0.05 * 0.95 / count) ** 0.5
    assert np.mean([result.pvalue_normal <= 0.05 for result in found]) > 0.2


def test_hadri_is_fitted_by_default_and_still_rejects_walks():
    """Its power in such panels is about 90%."""
    found = [cvgen.hadri(panel(seed=seed).to_numpy(), replications=99) for seed in range(20)]
    assert sum(result.pvalue <= 0.05 for result in found) >= 14
    assert found[0].errors == "fitted" and "persistence-at-limit" in codes(found[0])


def test_drift_is_kept_so_that_it_moves_the_null():
    plain, drifting = (cvgen.llc(panel() + slope * np.arange(50)[:, None], **FEW_DRAWS) for slope in (0, 1))
    assert "drift" in drifting.error_model and "drift" not in plain.error_model
    assert drifting.null.ppf(0.5) > plain.null.ppf(0.5) + 0.3
