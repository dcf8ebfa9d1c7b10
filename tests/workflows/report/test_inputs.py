"""The shapes of data and the options that `cvgen.report` takes or refuses."""

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.nulls.backends import backend_from
from cvgen.workflows.report.routine import as_series_list

A, B = [1.0, 3.0, 2.0], [4.0, 6.0, 9.0]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (A, {None: A}),
        (np.array(A), {None: A}),
        (pd.Series(A, name="a"), {"a": A}),
        ({"a": A, 2: B}, {"a": A, "2": B}),
        (pd.DataFrame({"a": A, "b": B}), {"a": A, "b": B}),
        (pd.DataFrame({"a": pd.array([None, 1, 2], dtype="Int64")}), {"a": [1, 2]}),
        (np.column_stack([A, B]), {"series 1": A, "series 2": B}),
        ([pd.Series(A, name="a"), pd.Series(B)], {"a": A, "series 2": B}),
        (cvgen.read_series(b"a,b\n1,4\n3,6\n2,9\n"), {"a": A, "b": B}),
    ],
)
def test_shapes(data, expected):
    assert {series.name: series.values.tolist() for series in as_series_list(data)} == expected


def test_a_bad_series_keeps_its_place_and_does_not_stop_the_others(walk):
    report = cvgen.report({"holed": [1, None, 2], "walk": walk})
    failure, analysed = report.to_dict()["series"]
    assert (set(failure), failure["name"], analysed["name"]) == ({"name", "error"}, "holed", "walk")
    for format in ("text", "markdown", "latex", "html", "csv"):
        assert "missing value at position 2" in " ".join(report.render(format).split())


def test_a_data_frames_dates_label_the_break(broken):
    frame = pd.DataFrame({"y": broken.values}, index=pd.period_range("1980Q1", periods=120, freq="Q"))
    assert cvgen.report(frame[::-1]).to_dict()["series"][0]["breaks"][0]["last_of_old"] == "1994Q4"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({}, "at least one series"),
        ([], "no values"),
        ("gdp.csv", "one-dimensional"),
        ([A, B], "each row or in each column"),
        (np.array([A, B]), "try data.T"),
        ({"b": [1, None, 2]}, "series 'b' .* position 2"),
    ],
)
def test_bad_data(data, message):
    with pytest.raises(cvgen.SeriesError, match=message):
        cvgen.report(data)


@pytest.mark.parametrize(
    "options",
    [
        {"nobs": 50},
        {"trend": "ctt"},
        {"lags": "short"},
        {"bandwidth": "aic"},
        {"alpha": 5},
        {"max_breaks": -1},
        {"min_regime": 3},
        {"trim": "half"},
        {"max_lags": 4, "lags": 2},
        {"max_frequency": 3, "frequency": 1},
    ],
)
def test_bad_options_stop_the_report(options):
    with pytest.raises(cvgen.InputError) as caught:
        cvgen.report(A, **options)
    assert caught.value.field == next(iter(options))


def test_a_client_supplies_every_distribution(walk):
    class Recorder:
        def __init__(self):
            self.tests = set()

        def distribution(self, test, **options):
            self.tests.add(test)
            return cvgen.distribution(test, **options)

        def _ready(self, spec):
            """A real client has this too, and a fitted null's notes quote what it gives."""
            return backend_from(None, None).ready(spec)

    client = Recorder()
    assert cvgen.report(walk, client=client).to_dict() == cvgen.report(walk).to_dict()
    assert {"fourier-kpss", "zivot-andrews", "chow-yamamoto", "pp-z"} <= client.tests
