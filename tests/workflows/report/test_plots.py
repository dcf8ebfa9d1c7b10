"""Plots put their marks where the numbers say."""

import re

import numpy as np
import pytest

import cvgen
from cvgen.core.date_ticks import date_ticks
from cvgen.reading.inputs import as_series
from cvgen.workflows.report.figures import density_plot, series_figure
from cvgen.workflows.report.svg import Plot, padded, ticks


def points(plot, style):
    text = re.search(rf'class="{style}" points="([^"]*)"', plot.__html__())[1]
    return np.array([pair.split(",") for pair in text.split()], dtype=float)


def area(polygon):
    return np.trapezoid(1000 - polygon[:, 1], polygon[:, 0])


@pytest.mark.parametrize("test", [cvgen.adf, cvgen.kpss])
def test_the_shaded_tail_is_alpha_and_on_the_side_that_rejects(walk, test):
    result = test(walk, trend="ct")
    plot, _ = density_plot(result, 0.1)
    shaded, critical = points(plot, "rejection"), points(plot, "critical")[0, 0]
    assert area(shaded) / area(points(plot, "density")) == pytest.approx(0.1, abs=0.005)
    assert critical == (shaded[:, 0].max() if result.rejects == "low" else shaded[:, 0].min())
    assert (points(plot, "statistic")[0, 0] < critical) == (result.statistic < result.critical_values[0.1])


def test_a_break_is_drawn_between_its_two_periods(broken_report):
    plot = series_figure(broken_report.findings[0]).plot
    data = points(plot, "data")
    assert data[59, 0] < points(plot, "break")[0, 0] < data[60, 0]


def test_a_long_line_is_thinned_and_keeps_its_spike():
    y = np.zeros(100_000)
    y[54_321] = 1
    plot = Plot("spike", (0, len(y)), (0, 1))
    plot.line(np.arange(len(y)), y, "data")
    drawn = points(plot, "data")
    assert len(drawn) <= 2002
    assert [543.2, 0] in drawn.tolist()


@pytest.mark.parametrize(
    "values", [[0, 1], [-3e-9, 2e-9], [1e15, 3e15], [1e6, 1e6 + 1], [5, 5], [0, 0], [-7, -6.9]]
)
def test_ticks_are_labelled_with_their_own_values(values):
    span = padded(values)
    found = ticks(span)
    assert 2 <= len(found) <= 7
    for value, label in found:
        assert float(label.replace("−", "-")) == pytest.approx(value, rel=0, abs=1e-6 * (span[1] - span[0]))


def test_no_break_is_drawn_that_no_test_found(walk):
    figure = series_figure(cvgen.report(walk, errors="gaussian").findings[0])
    assert not {"break", "candidate"} & set(figure.legend)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ([f"{1959 + t // 4}Q{t % 4 + 1}" for t in range(203)], {5: "1960", 45: "1970", 165: "2000"}),
        (list(range(1950, 1977)), {1: "1950", 6: "1955", 26: "1975"}),
        (np.arange("2019-07-01", "2022-03-01", dtype="datetime64[D]"), {185: "2020", 551: "2021"}),
        ([f"{t % 12 + 1:02}/{2000 + t // 12}" for t in range(3, 100)], {22: "2002", 46: "2004"}),
        (None, {100: "100", 400: "400"}),
    ],
)
def test_date_ticks_fall_on_round_years(labels, expected):
    series = as_series(np.arange(450.0 if labels is None else len(labels)), labels=labels)
    assert expected.items() <= dict(date_ticks(series)).items()
