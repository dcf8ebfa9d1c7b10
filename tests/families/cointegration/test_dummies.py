"""Dummies, known breaks, weakly exogenous series and each regressor's lags."""

import csv
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tsa.ardl import UECM

import cvgen
from cvgen.families.validation import specify
from cvgen.simulation.batches import statistics_of
from cvgen.tables.cell_keys import family_of
from tests.families.twins import assert_twins

HERE = Path(__file__).parent
# Made-up data, and what R's lm, urca, pvars, gretl and statsmodels gave on them. statsmodels' overall F
# ignores its own dummies, so it is "nan" there.
DATA = pd.read_csv(HERE / "dummies_data.csv")
with (HERE / "dummies_peers.csv").open() as file:
    PEERS = list(csv.DictReader(file))
TIME = np.arange(1, 81)
COLUMNS = {"DU": TIME > 48, "P": TIME == 49, "w": DATA.w.to_numpy()}
Z = DATA[["y", "x1", "x2"]]
DATED = Z.set_axis(pd.period_range("1990Q1", periods=80, freq="Q"))
QUICK = {"errors": "fitted", "replications": 99}


def statistics(test, data, **options):
    if test == "johansen":
        return [result.statistic for result in cvgen.johansen(data, **options, **QUICK).trace]
    found = getattr(cvgen, test.replace("-", "_"))(data.y if test == "adf" else data, **options, **QUICK)
    return [one.statistic for one in ([found, found.t_test, found.x_test] if test == "bounds" else [found])]


@pytest.mark.parametrize("row", PEERS, ids=lambda row: f"{row['test']} {row['package']} {row['options']}")
def test_statistics_equal_other_packages(row):
    options = dict(word.split("=") for word in row["options"].split())
    if "exog" in options:
        options["exog"] = COLUMNS[options["exog"]]
    expected, found = (
        np.array(row["statistics"].split(), float),
        np.array(statistics(row["test"], Z, **options)),
    )
    np.testing.assert_allclose(found[~np.isnan(expected)], expected[~np.isnan(expected)], rtol=1e-7)


def test_the_bounds_f_keeps_its_dummy_and_each_x_its_lags():
    changes = Z.diff()
    columns = [Z.shift(), changes[["x1", "x2"]], changes.y.shift(), changes.x2.shift(), changes.x2.shift(2)]
    design = sm.add_constant(np.column_stack([*columns, COLUMNS["DU"]]))[3:]
    expected = sm.OLS(changes.y.to_numpy()[3:], design).fit().f_test(np.eye(design.shape[1])[1:4]).fvalue
    assert statistics("bounds", Z, lags=1, x_lags=[0, 2], step_at=48)[0] == pytest.approx(expected, rel=1e-9)


def test_long_run_coefficients_equal_statsmodels():
    theirs = UECM(Z.y, 2, Z[["x1", "x2"]], 2, "c").fit()
    ours = cvgen.bounds(Z, case=2, lags=1, **QUICK).long_run
    assert ours.names == ("x1", "x2", "constant")
    np.testing.assert_allclose(ours.coefficients, -theirs.ci_params.iloc[[2, 3, 0]], rtol=1e-8)
    np.testing.assert_allclose(ours.standard_errors, theirs.ci_bse.iloc[[2, 3, 0]], rtol=1e-6)


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("adf", {"step_at": 30, "impulse_at": [20, 41], "lags": lags, "trend": trend})
        for lags, trend in ((0, "n"), (3, "ct"), ("aic", "c"), ("t-stat", "c"), ("maic", "ct"))
    ]
    + [
        ("adf", {"exog": COLUMNS["w"], "seasonal": 4, "lags": "bic"}),
        ("engle-granger", {"variables": 3, "step_at": 30, "exog": COLUMNS["w"], "lags": "aic"}),
        ("bounds-f", {"variables": 3, "bound": "i1", "case": 2, "step_at": 30, "lags": 1, "x_lags": [0, 3]}),
        ("bounds-fx", {"variables": 3, "bound": "i1", "case": 4, "impulse_at": 30, "lags": "aic"}),
        ("bounds-fx", {"variables": 2, "bound": "i0", "case": 1}),
        ("fourier-adl", {"variables": 2, "frequency": "auto", "step_at": 30, "lags": "bic"}),
        ("johansen-trace", {"variables": 2, "case": 4, "break_at": [30, 60], "lags": "aic", "seasonal": 4}),
        ("johansen-max", {"variables": 2, "weakly_exogenous": 2, "case": 2, "rank": 1, "lags": "aic"}),
        ("johansen-trace", {"variables": 1, "case": 2, "break_at": 30, "restricted": COLUMNS["w"]}),
    ],
)
def test_kernels_equal_the_statistics(test, options):
    spec = specify(test, {"nobs": 80, **options})
    walks = np.random.default_rng(1).standard_normal((20, spec.variables, 80)).cumsum(axis=2)
    assert_twins([spec], walks[:, 0] if test == "adf" else walks)


@pytest.mark.parametrize(
    ("case", "variables", "more", "published"),
    [
        (2, 2, {"break_at": 400}, 27.02),
        (4, 2, {"break_at": 400}, 36.79),
        (2, 2, {"weakly_exogenous": 1}, 25.57),
    ],
)
def test_long_samples_reach_the_published_5_percent_points(case, variables, more, published):
    """Johansen, Mosconi and Nielsen's (2000) and Doornik's (1998) gamma approximations, as pvars has them."""
    draws = 4000
    found = cvgen.simulate(
        "johansen-trace", nobs=800, variables=variables, case=case, replications=draws, **more
    )
    assert np.mean(found > published) == pytest.approx(0.05, abs=3.5 * (0.05 * 0.95 / draws) ** 0.5)


@pytest.mark.parametrize(("bound", "printed"), [("i0", 3.22), ("i1", 5.62)])
def test_the_tables_of_the_f_of_x_equal_a_plain_simulation(bound, printed, no_simulation):
    """At Sam, McNown and Goh's 5% points for 50 rows, in a regression that has the changes of x."""
    count, z = 20_000, np.random.default_rng(6).standard_normal((20_000, 51, 3))
    z[..., : 3 if bound == "i1" else 1] = z[..., : 3 if bound == "i1" else 1].cumsum(axis=1)
    changes = np.diff(z, axis=1)
    columns = np.concatenate([np.ones((count, 50, 1)), changes[..., 1:], z[:, :-1], changes[..., :1]], axis=2)
    last = np.linalg.qr(columns, mode="r")[..., -1] ** 2
    share = np.mean(last[:, -3:-1].mean(axis=1) / (last[:, -1] / 44) > printed)
    for case in (2, 3):
        found = cvgen.pvalue("bounds-fx", printed, nobs=51, variables=3, bound=bound, case=case)
        assert found == pytest.approx(share, abs=3.5 * (share * (1 - share) / count) ** 0.5)


def test_a_look_up_with_a_step_holds_its_size_and_the_usual_table_does_not():
    count, options = 20_000, {"nobs": 100, "step_at": 50}
    walks = np.random.default_rng(2).standard_normal((count, 100)).cumsum(axis=1)
    found = statistics_of((specify("adf", options),), walks)[0]
    size = np.mean(cvgen.pvalue("adf", found, **options) <= 0.05)
    assert size == pytest.approx(0.05, abs=3.5 * (0.05 * 0.95 / count) ** 0.5)
    assert np.mean(cvgen.pvalue("adf", found, nobs=100) <= 0.05) > 0.13


def test_a_known_break_frees_the_statistic_of_its_size():
    broken = Z.add(np.outer(7 * (TIME > 48) + 0.8 * np.maximum(TIME - 48, 0), [1, -2, 3]))
    before, after = (statistics("johansen", data, case=4, break_at=48, lags=2) for data in (Z, broken))
    np.testing.assert_allclose(after, before, rtol=1e-8)


@pytest.mark.parametrize("test", ["adf", "johansen_trace"])
def test_the_fitted_null_keeps_a_real_effect_and_the_gaussian_one_warns_of_it(test, rough_simulation):
    """A strong change of drift makes the level a trend, whose t ratio is near normal."""
    walks = np.random.default_rng(3).standard_normal((93, 2)).cumsum(axis=0)
    walks[:, 0] += 3 * np.maximum(np.arange(93) - 45, 0)
    data, options = (walks[:, 0], {"lags": 0}) if test == "adf" else (walks, {"lags": 0, "case": 2})
    gaussian, fitted = (
        getattr(cvgen, test)(data, step_at=46, **options, errors=errors) for errors in ("gaussian", "fitted")
    )
    assert abs(fitted.critical_values[0.05]) < 0.85 * abs(gaussian.critical_values[0.05])
    assert gaussian.errors_doubtful and "no effect" in gaussian.notes[0]


def test_different_columns_never_share_a_null():
    def name(**options):
        return family_of(specify("adf", {"nobs": 80, **options})).name

    nudged = COLUMNS["w"] + 1e-12 * (TIME == 80)
    each = [
        {},
        {"step_at": 48},
        {"step_at": 49},
        {"impulse_at": 48},
        {"exog": COLUMNS["w"]},
        {"exog": nudged},
    ]
    assert len({name(**options) for options in each}) == len(each)
    assert name(step_at=[49, 20]) == name(step_at="20,49")


def test_dates_and_columns_follow_the_labels_through_differences():
    dummy = pd.Series(COLUMNS["DU"], DATED.index, name="after")
    y = cvgen.read_series(DATED.to_csv().encode())[0].diff()
    by_date, by_column = (
        cvgen.adf(y, lags=1, **QUICK, **one) for one in ({"step_at": "2001Q4"}, {"exog": dummy})
    )
    assert by_date.statistic == pytest.approx(by_column.statistic)
    assert by_date.statistic == pytest.approx(cvgen.adf(y.values, lags=1, step_at=47, **QUICK).statistic)
    assert by_date.further_terms == {"step_at": ("2001Q4",)}
    for shown in (repr, lambda result: result.to_latex(), lambda result: result.method()):
        assert "2001Q4" in shown(by_date) and "after" in shown(by_column)


@pytest.mark.parametrize(
    ("test", "options", "words"),
    [
        (
            "bounds",
            {"exog": {"a": COLUMNS["DU"], "b": ~COLUMNS["DU"]}},
            "'b' is collinear with 'constant' and 'a'",
        ),
        (
            "adf",
            {"exog": {"twice": 2.0 * COLUMNS["DU"]}, "step_at": 48},
            "'twice' is collinear with 'step after 48'",
        ),
        ("adf", {"impulse_at": 3, "lags": 4}, "'impulse at 3' is zero"),
        ("adf", {"step_at": 80}, "at most number 79"),
        ("adf", {"step_at": [5, 5]}, "each date once"),
        ("adf", {"step_at": "1999Q1"}, "step_at = '1999Q1'"),
        ("adf", {"exog": COLUMNS["w"][1:]}, "79 values, and no dates"),
        ("adf", {"exog": np.where(TIME == 1, np.nan, COLUMNS["w"])}, "no value at 1"),
        ("bounds", {"lags": 1, "x_lags": [1, 2, 3]}, "one for each of the 2 x"),
        ("johansen", {"break_at": 48}, "2 for shifts in the level or 4"),
        ("johansen", {"exog": "x3"}, "'x3'"),
        ("johansen", {"rank": 4}, "from 0 to 3"),
        ("po", {"step_at": 48}, "takes no option 'step_at'"),
    ],
)
def test_refusals_name_the_fault(test, options, words):
    with pytest.raises(cvgen.InputError, match=words):
        statistics(test, Z, **options)


def test_a_default_search_stops_short_of_an_early_impulse():
    assert cvgen.adf(Z.y, impulse_at=6, **QUICK).max_lags == 4


@pytest.mark.parametrize(
    "column", [COLUMNS["DU"] * 1.0, COLUMNS["P"] - 0.25, 3.0 * TIME, np.maximum(TIME - 9.0, 0)]
)
@pytest.mark.parametrize("test", ["johansen", "engle-granger", "po"])
def test_a_dummy_or_a_trend_among_the_series_is_refused(test, column):
    with pytest.raises(cvgen.SeriesError, match=r"'D' is a .*--exog"):
        statistics(test, Z.assign(D=column))


def test_only_a_column_that_wanders_gets_a_warning():
    steady = COLUMNS | {"square": TIME**2.0, "sine": np.round(np.sin(TIME / 9), 4)}
    codes = [
        cvgen.engle_granger(Z.y, Z.x1, exog=exog, **QUICK).to_dict()["note_codes"] for exog in (steady, Z.x2)
    ]
    assert ["column-wanders" in each for each in codes] == [False, True]


def test_vectors_with_further_terms_solve_the_reduced_rank_problem():
    """At full rank the loadings times the vectors are the least-squares coefficients on the levels."""
    further = {"restricted": {"w": 50 * COLUMNS["w"]}, "weakly_exogenous": "x2", "break_at": 48}
    found = cvgen.johansen(Z * [1, 100, 0.1] + 7, case=2, lags=0, rank=2, **further, **QUICK)
    assert (found.names, found.terms[2:]) == (("y", "x1"), ("x2", "constant", "level shift after 48", "w"))
    z = (Z * [1, 100, 0.1] + 7).to_numpy()
    levels = np.column_stack([np.roll(z, 1, axis=0), TIME**0, COLUMNS["DU"], 50 * COLUMNS["w"]])[1:]
    changes = np.diff(z, axis=0)
    fit = np.linalg.lstsq(
        np.column_stack([levels, changes[:, 2], COLUMNS["P"][1:]]), changes[:, :2], rcond=None
    )[0]
    np.testing.assert_allclose(found.vectors @ found.loadings.T, fit[:6], rtol=1e-7)


def test_johansen_says_what_it_assumed_and_what_it_left_out():
    seasonal = Z.add(np.resize([3, 0, -1, -2], 80), axis=0)
    found = cvgen.johansen(seasonal, lags="aic", **QUICK)
    for shown in (repr(found), found.to_latex(), found.to_pandas().specification[0]):
        assert "chosen by BIC" in shown and "aic, from 0 to" in shown
    assert "seasons-left-out" in cvgen.johansen(seasonal, **QUICK).to_dict()["note_codes"]
    assert "seasons-left-out" not in cvgen.johansen(seasonal, seasonal=4, **QUICK).to_dict()["note_codes"]
    assert "seasons-left-out" not in cvgen.johansen(Z, **QUICK).to_dict()["note_codes"]
    close = cvgen.johansen(Z, alpha=cvgen.johansen(Z, **QUICK).trace[0].pvalue * 1.2, **QUICK)
    assert "close-decision" in close.to_dict()["note_codes"]


def test_johansen_warns_where_dropping_the_drift_decides_the_rank():
    walks = (np.random.default_rng(8).standard_normal((60, 2)) + 0.2).cumsum(axis=0)
    chosen, kept = (
        cvgen.johansen(walks, drift=drift, errors="fitted", replications=999) for drift in (None, "strong")
    )
    assert (chosen.rank, kept.rank, kept.drift) == (0, 1, "kept as estimated (as asked)")
    assert f"p = {kept.trace[0].pvalue:.4f}" in repr(chosen).splitlines()[0]


def test_the_command_line_leaves_exog_alone(cli, tmp_path):
    np.exp(DATED / 20).assign(D=COLUMNS["DU"] * 1).to_csv(path := tmp_path / "data.csv")
    flags = ["--log", "--lags", 1, "--errors", "fitted", "--replications", 99, "--json"]
    for more in (
        ["--exog", "D", "--column", "y", "--column", "x1"],
        ["--step-at", "2001Q4", "--column", "y", "--column", "x1"],
    ):
        status, output, errors = cli("test", "bounds", path, *flags, *more)
        assert status == 0, errors
        expected = statistics("bounds", Z[["y", "x1"]], lags=1, step_at=48)[0]
        assert json.loads(output)["statistic"] == pytest.approx(expected, rel=1e-9)
    output = cli(
        "test", "adf", path, *flags[:-1], "--exog", "D", "--impulse-at", "1995Q1", "--format", "table"
    )[1]
    assert "exog = D, impulse_at = 1995Q1" in output
    status, output, _ = cli("test", "johansen", path, *flags, "--exog", "D", "--weakly-exogenous", "x1")
    expected = statistics("johansen", Z, step_at=48, weakly_exogenous="x1")
    assert [one["statistic"] for one in json.loads(output)["trace"]] == pytest.approx(expected, rel=1e-8)
