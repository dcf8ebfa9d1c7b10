"""One test on many series."""

import csv
import io
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pytest
from statsmodels.stats.multitest import multipletests

import cvgen
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.reading import bulk
from tests.samples import required_options, run

NOBS = 60


def walks(count, nobs=NOBS, seed=0):
    return np.random.default_rng(seed).standard_normal((nobs, count)).cumsum(axis=0)


def awkward_series():
    a, b, c, d = walks(4).T
    time = np.arange(NOBS)
    return {
        "plain": a,
        "tiny": 1e-120 * b,
        "high": 1e9 + c,
        "steep": 1e7 * time + d,
        "thrice summed": a.cumsum().cumsum(),
        "explosive": 1.3**time + b,
        "one huge step": 1e7 * (time > 25) + c,
        "nearly a wave": np.sin(2 * np.pi * time / NOBS) + 1e-7 * d,
        "sparse": np.where(time < 12, a, a[11]),
        "shorter": b[:45],
        "line": 3.0 * time,
        "constant": 0 * time + 0.1,
    }


def assert_equals_routine(test, found, data, **options):
    assert found.names == tuple(data)
    for at, (name, y) in enumerate(data.items()):
        try:
            single = run(test, y, **options)
        except cvgen.InputError:
            assert name in found.problems and np.isnan([found.statistic[at], found.pvalue_adjusted[at]]).all()
        else:
            assert name not in found.problems and found.nobs[at] == single.nobs
            expected = [single.statistic, single.pvalue]
            np.testing.assert_allclose(
                [found.statistic[at], found.pvalue[at]], expected, rtol=0, atol=1e-8, err_msg=name
            )


@pytest.mark.parametrize("test", ONE_SERIES_TESTS)
def test_every_test_equals_its_routine_on_awkward_series(test):
    data, options = awkward_series(), required_options(test, 50)
    if "ct" in ONE_SERIES_TESTS[test].arguments.trends:
        options["trend"] = "ct"
    if test != "adf":
        del data["sparse"]  # its shortened search would have to be simulated
    assert_equals_routine(test, cvgen.screen(test, data, **options), data, **options)


@pytest.mark.parametrize("trend", ["n", "c", "ctt"])
def test_other_trends_equal_the_routine(trend):
    data = awkward_series()
    assert_equals_routine("adf", cvgen.screen("adf", data, trend=trend, lags=2), data, trend=trend, lags=2)


def test_ordinary_series_go_through_the_kernel(monkeypatch):
    monkeypatch.setattr("cvgen.engine.pipeline.compute_or_shorten", lambda *_: pytest.fail("numpy"))
    assert not np.isnan(cvgen.screen("adf", 1e3 + walks(300, 200), trend="ct").pvalue).any()


def untidy(count=260):
    table = walks(count)
    table[:7, 30], table[-5:, 31], table[20, 32], table[:, 33] = np.nan, np.nan, np.nan, 4.0
    table[[5, 9], 34], table[8, 35], table[:, 36], table[3:, 37] = -999, np.inf, np.nan, np.nan
    return table


FORMS = {
    "array": lambda table, names: table,
    "dict": lambda table, names: dict(zip(names, table.T, strict=True)),
    "ragged dict": lambda table, names: {name: table[: 40 + at % 3, at] for at, name in enumerate(names)},
    "pandas": lambda table, names: pd.DataFrame(table, columns=names),
    "dated": lambda table, names: pd.DataFrame(table, pd.date_range("2000", periods=NOBS, freq="MS"), names),
    "newest first": lambda table, names: FORMS["dated"](table, names)[::-1],
    "year column": lambda table, names: pd.DataFrame(table, columns=names).assign(
        year=2020.0 - np.arange(NOBS)
    ),
    "polars": lambda table, names: pl.DataFrame(table, schema=names),
}


@pytest.mark.parametrize("form", FORMS)
def test_reading_in_bulk_changes_nothing(form, monkeypatch):
    table = untidy()
    data = FORMS[form](table, [f"series {number}" for number in range(1, table.shape[1] + 1)])
    assert bool(len(bulk.read_bulk(data).rows)) == (form not in ("newest first", "year column"))
    quick = cvgen.screen("adf", data)
    monkeypatch.setattr(bulk, "_FEWEST", 10**9)
    careful = cvgen.screen("adf", data)
    assert (quick.names, quick.problems, quick.notes) == (careful.names, careful.problems, careful.notes)
    np.testing.assert_array_equal(quick.nobs, careful.nobs)
    np.testing.assert_allclose(quick.pvalue, careful.pvalue, atol=1e-10)


def test_each_problem_has_its_reason_and_the_rest_are_adjusted():
    found = cvgen.screen("adf", untidy())
    reasons = {
        33: "missing value at position 21",
        34: "constant",
        36: "inf",
        37: "no values",
        38: "too short",
    }
    assert found.problems.keys() == {f"series {number}" for number in reasons}
    assert all(words in found.problems[f"series {number}"] for number, words in reasons.items())
    assert "-999" in found.notes["series 35"][0] and "7 missing values" in found.notes["series 31"][0]
    tested = ~np.isnan(found.pvalue)
    expected = multipletests(found.pvalue[tested], method="fdr_bh")[1]
    np.testing.assert_allclose(found.pvalue_adjusted[tested], expected)
    frame = found.to_pandas()
    assert (frame.loc["series 31", "nobs"], frame["problem"].count()) == (NOBS - 7, 5)
    assert "5 could not be tested" in str(found)


def test_a_fitted_screen_equals_the_fitted_routine():
    data, options = dict(zip("abc", walks(3).T, strict=True)), {"errors": "fitted", "replications": 199}
    assert_equals_routine("kpss", cvgen.screen("kpss", data, **options), data, **options)


def test_a_break_date_is_found_in_each_series_own_labels():
    frame = pd.DataFrame(walks(2), pd.period_range("1990Q1", periods=NOBS, freq="Q"), ["a", "b"])
    frame.iloc[:6, 1] = np.nan
    found = cvgen.screen("perron", frame, break_at="1997Q1")
    assert_equals_routine("perron", found, dict(frame.items()), break_at="1997Q1")


@pytest.mark.parametrize("options", [{"trend": "cubic"}, {"frequency": 1}, {"nobs": 60}, {"seed": 1}])
def test_a_wrong_option_is_refused_once(options):
    with pytest.raises(cvgen.InputError, match=next(iter(options))):
        cvgen.screen("adf", walks(3), **options)


def test_memory_grows_only_with_the_data():
    cvgen.screen("adf", walks(300))
    table = walks(20_000)
    tracemalloc.start()
    cvgen.screen("adf", table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * table.nbytes


@pytest.fixture
def file(tmp_path):
    frame = pd.DataFrame(walks(3) + 50, columns=["=cmd|x", "a_b & c", "gap"])
    frame.iloc[9, 2] = np.nan
    frame.to_csv(tmp_path / "data.csv", index=False)
    return tmp_path / "data.csv"


def test_the_command_prints_a_row_for_each_series(cli, file):
    status, printed, errors = cli("test", "adf", file, "--log", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(printed)))
    assert (status, [row["name"] for row in rows]) == (2, ["log =cmd|x", "log a_b & c", "gap"])
    assert float(rows[0]["pvalue"]) == pytest.approx(cvgen.adf(np.log(walks(3)[:, 0] + 50)).pvalue)
    assert "a gap inside" in rows[2]["error"] and "a gap inside" in errors
    assert cli("test", "adf", file, "--format", "csv")[1].splitlines()[1].startswith("'=cmd")


@pytest.mark.parametrize(
    ("format", "name"), [("table", "a_b & c "), ("markdown", r"| a\_b \& c"), ("latex", r"a\_b \& c ")]
)
def test_names_stay_text_in_each_format(cli, file, format, name):
    printed = cli("test", "adf", file, "--format", format)[1]
    assert sum(line.startswith(name) for line in printed.splitlines()) >= 1
    assert "gap: Not tested" in printed


def test_a_look_up_states_the_null_and_the_decision(cli):
    printed = cli("pvalue", "kpss", "0.9", "0.1", "--nobs", "100")[1]
    assert "Null: the series is stationary" in printed
    assert printed.index("Reject the null at 5%") < printed.index("Do not reject")
