import json
import math
import re
import warnings

import numpy as np
import pytest
from scipy import stats

import cvgen
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.workflows.power.process import Process
from tests.samples import required_for_lookup
from tests.workflows.power.drawn import drawn


def routine_rate(test, series, alpha, **options):
    routine = getattr(cvgen, ONE_SERIES_TESTS[test].function_name)
    return np.mean([routine(y, **options).pvalue < alpha for y in series])


@pytest.mark.parametrize("test", ONE_SERIES_TESTS)
def test_every_test_rejects_the_series_that_its_routine_rejects(test):
    options = {"lags": 0, "errors": "gaussian"} | required_for_lookup(test)
    stationary_null = ONE_SERIES_TESTS[test].null.kinds == ("white-noise",)
    process = {"nobs": 57, "ar": 0.3 if stationary_null else 0.85, "intercept": 40.0, "t_df": 6.0}
    if test == "hegy-f":  # no process has seasonal roots, so only a weak test ever fails to reject
        process["nobs"], options["part"] = 24, 1
    rate = cvgen.power(test, alpha=0.3, replications=100, seed=3, **options, **process).rate
    assert 0 < rate < 1
    assert rate == routine_rate(test, drawn(Process(**process), 100, seed=3), 0.3, **options)


@pytest.mark.parametrize(
    ("test", "lags", "ar"),
    [("fourier-kpss", "short", 0.3), ("fourier-kpss", "auto", 0.3), ("fourier-adf", "aic", 0.5)],
)
def test_searches_are_judged_as_the_routine_judges_them(test, lags, ar):
    options = {"trend": "ct", "frequency": "auto", "lags": lags}
    # A wave so faint that every frequency is sometimes chosen.
    process = {"nobs": 57, "ar": ar, "slope": 2.0, "wave_frequency": 2.0, "wave_sine": 0.3}
    rate = cvgen.power(test, alpha=0.2, replications=250, **options, **process).rate
    assert 0 < rate < 1
    assert rate == routine_rate(test, drawn(Process(**process), 250), 0.2, **options)


def test_the_default_null_is_the_routines():
    rows = cvgen.power(["kpss", "sup-f"], nobs=57, ar=0.8, replications=100).rows
    assert [row.get("errors") for row in rows] == [None, "fitted"]
    assert (
        rows[1]["rate"]
        < 0.2
        < cvgen.power("sup-f", nobs=57, ar=0.8, replications=100, errors="gaussian").rate
    )


def test_the_default_process_is_each_tests_null():
    result = cvgen.power(["adf", "kpss"], nobs=57, alpha=[0.01, 0.05, 0.5], replications=100_000)
    assert [row["ar"] for row in result.rows] == [1, 1, 1, 0, 0, 0]
    assert np.all(abs(result.rate - [0.01, 0.05, 0.5]) < 4 * result.se)


def test_power_of_an_f_test_is_the_noncentral_f_probability():
    amplitudes = np.array([0.2, 0.4, 0.6])
    result = cvgen.power("fourier-kpss-f", nobs=57, frequency=2, wave_frequency=2, wave_sine=amplitudes)
    exact = stats.ncf.sf(stats.f.isf(0.05, 2, 54), 2, 54, amplitudes**2 * 57 / 2)
    assert np.all(abs(result.rate - exact) < 4 * result.se)


def test_the_standard_error_includes_the_critical_values():
    result = cvgen.power("adf", nobs=12, replications=10**6)
    simulated = cvgen.distribution("adf", nobs=12).replications
    binomial = result.rate * (1 - result.rate) / 10**6
    # Under the null the added error is a p-value's. It is estimated from about 300 series, so to 6%.
    assert math.sqrt(result.se**2 - binomial) == pytest.approx(math.sqrt(0.05 * 0.95 / simulated), rel=0.25)


def test_a_grid_holds_what_single_calls_give_whatever_the_workers():
    shared = {"nobs": 57, "trend": "ct", "replications": 50_001, "seed": 5}
    waves = [(1, 3, 5), (2, 0, 1)]
    grid = cvgen.power("adf", ar=np.array([0.5, 0.8, 1]), lags=(0, "aic"), wave=waves, workers=3, **shared)
    single = cvgen.power("adf", ar=0.8, lags="aic", wave=(2, 0, 1), workers=1, **shared)
    assert type(single.rate) is type(single.se) is float
    assert list(grid.axes) == ["ar", "lags", "wave"]
    assert grid.rate.shape == grid.se.shape == (3, 2, 2)
    assert (grid.rate[1, 1, 1], grid.se[1, 1, 1]) == (single.rate, single.se)
    assert grid.rows[7] == single.rows[0]
    assert cvgen.power("adf", ar=0.8, lags="aic", wave=(2, 0, 1), **shared | {"seed": 6}).rate != single.rate


def test_common_random_numbers_order_rates_closer_than_their_errors():
    result = cvgen.power("adf", nobs=57, ar=np.linspace(0.8, 0.802, 5))
    steps = -np.diff(result.rate)
    assert np.all((steps > 0) & (steps < result.se[1:]))


def test_a_trend_that_the_test_ignores_may_be_any_size():
    shared = {"nobs": 57, "ar": 0.7, "replications": 2000}
    assert np.ptp(cvgen.power("adf", trend="ct", slope=[0, 1e300], intercept=[0, -1e300], **shared).rate) == 0
    assert cvgen.power("adf", trend="c", slope=1, **shared).rate < 0.01


def test_a_statistic_that_is_not_a_number_is_never_counted(monkeypatch):
    def failing(series, out):
        out[:] = 0
        out[0, 0, 3] = np.nan

    monkeypatch.setattr("cvgen.simulation.batches.prepared", lambda specs: failing)
    with pytest.raises(cvgen.InputError, match="no finite statistic"):
        cvgen.power("adf", nobs=57)


def test_a_slow_experiment_says_so_before_it_starts():
    with pytest.raises(cvgen.SlowSimulationWarning), warnings.catch_warnings(action="error"):
        cvgen.power("adf", nobs=57, lags="aic", replications=10**9, workers=1)


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"nobs": None}, "nobs"),
        ({"nobs": "inf"}, "nobs"),
        ({"nobs": [57, 3]}, "nobs"),
        ({"ar": math.nan}, "ar"),
        ({"ar": []}, "ar"),
        ({"ar": [[0.9]]}, "ar"),
        ({"ar": [0.9, None]}, "ar"),
        ({"ar": True}, "ar"),
        ({"ar": 1.5}, "ar"),
        ({"ar": -1e300}, "ar"),
        ({"slope": 1e6}, "slope"),
        ({"slope": 1e308}, "slope"),
        ({"trend": "n", "intercept": 1e9}, "intercept"),
        ({"wave": (1, 1e9, 0)}, "wave_sine"),
        ({"wave": (1, 3)}, "wave"),
        ({"wave": 3}, "wave"),
        ({"wave": (1, [1, 2], 0)}, "wave"),
        ({"wave": (29, 1, 1)}, "wave_frequency"),
        ({"wave": (1, 1, 1), "wave_sine": 2}, "wave_sine"),
        ({"wave_frequency": 2}, "wave_frequency"),
        ({"change_at": 20}, "change_at"),
        ({"level_change": 1, "change_at": 57}, "change_at"),
        ({"level_change": 1, "change_fraction": 0.001}, "change_fraction"),
        ({"level_change": 1, "change_at": 20, "change_fraction": 0.5}, "change_fraction"),
        ({"error_ar": 1}, "error_ar"),
        ({"error_ma": -1.1}, "error_ma"),
        ({"t_df": 2}, "t_df"),
        ({"alpha": 5}, "alpha"),
        ({"alpha": None}, "alpha"),
        ({"frequency": 1}, "frequency"),
        ({"rho": 0.9}, "rho"),
        ({"replications": 5}, "replications"),
        ({"seed": -1}, "seed"),
        ({"ar": np.linspace(0, 1, 200), "slope": range(200)}, "options"),
    ],
)
def test_refusals_name_the_option(options, field):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.power("adf", **{"nobs": 57, **options})
    assert refusal.value.field == field
    assert "\n" not in str(refusal.value)


@pytest.fixture(scope="module")
def curves():
    return cvgen.power("adf", nobs=57, ar=[1, 0.5, 0.8], t_df=[5, math.inf], level_change=1, replications=500)


def test_a_result_converts_to_json_and_tables(curves):
    fields = json.loads(json.dumps(curves.to_dict(), allow_nan=False))
    assert fields["rows"][1] == {
        **{"test": "adf", "nobs": 57, "trend": "c", "lags": 0, "ar": 1, "level_change": 1, "change_at": 28},
        **{"change_fraction": 0.5, "t_df": "inf", "alpha": 0.05},
        **{"rate": curves.rate[0, 1], "se": curves.se[0, 1]},
    }
    assert (fields["replications"], fields["seed"]) == (500, 0)
    assert str(curves).splitlines()[1].split() == ["ar", "t_df", "rate", "se"]
    assert curves.table("csv").splitlines()[0].split(",") == list(fields["rows"][0])
    assert r"t\_df" in curves.table("latex")
    assert f"<td>0.5</td><td>5</td><td>{curves.rate[1, 0]:.4f}</td>" in re.sub(
        r' style=".*?"', "", curves._repr_html_()
    )


def test_a_plot_has_a_sorted_line_for_each_other_value(curves, tmp_path):
    ax = curves.plot(tmp_path / "power.png")
    assert (tmp_path / "power.png").read_bytes().startswith(b"\x89PNG")
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    expected = np.column_stack([[0.5, 0.8, 1], curves.rate[[1, 2, 0], 1]])
    np.testing.assert_array_equal(lines["t_df = inf"], expected)
