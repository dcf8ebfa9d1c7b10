"""The plots of a report: the series, the F path, and a statistic on its null density."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.date_ticks import date_ticks
from cvgen.families.unit_root.fourier.procedure import FourierResult
from cvgen.results.distribution import Distribution
from cvgen.results.result import Result
from cvgen.workflows.report.findings import Findings
from cvgen.workflows.report.regimes import POINTWISE_LEVEL, BreakSearch, break_dates
from cvgen.workflows.report.runs import describe_span
from cvgen.workflows.report.svg import Plot, padded, ticks

_DENSITY_TAIL = 0.0005
_DENSITY_POINTS = 90
_SMOOTHED_QUANTILES = 499


@dataclass(frozen=True)
class Figure:
    title: str
    plot: Plot
    legend: dict[str, str]  # what each line style stands for


def series_figure(findings: Findings) -> Figure:
    """Only what a test found significant is drawn."""
    series, fourier = findings.series, findings.stationarity.fourier_kpss.result
    time = np.arange(1, len(series) + 1)
    trend = (
        fourier.fitted_trend
        if isinstance(fourier, FourierResult) and findings.stationarity.f_test.rejected
        else None
    )
    dated = findings.dated.found
    fitted = np.array(dated.fitted) if dated and dated.break_at else series.values
    title = f"The series, {describe_span(series)}"
    plot = Plot(
        title,
        (0.5, len(series) + 0.5),
        padded(series.values, series.values if trend is None else trend, fitted),
    )
    plot.y_axis()
    plot.x_axis(date_ticks(series))
    plot.line(time, series.values, "data")
    legend = {"data": findings.name}
    if fourier is not None and trend is not None:
        plot.line(time, trend, "trend")
        legend["trend"] = f"Fourier trend, frequency {fourier.frequency}"
    if dated and dated.break_at:
        for part in np.split(time, [date - series.skipped for date in dated.break_at]):
            plot.line(part, fitted[part - 1], "regime")
        legend["regime"] = f"regimes between the breaks in the {dated.break_in}"
    for date in break_dates(findings.searches):
        plot.vertical(date + 0.5, "break")
        legend["break"] = "Chow-Yamamoto break"
    one_break = findings.stationarity.zivot_andrews
    if one_break.rejected and one_break.result and isinstance(one_break.result.break_at, int):
        plot.vertical(one_break.result.break_at - series.skipped + 0.5, "candidate")
        legend["candidate"] = "Zivot-Andrews's break, with which it rejects a unit root"
    return Figure(title, plot, legend)


def path_figure(search: BreakSearch, alpha: float) -> Figure | None:
    result, pointwise = search.run.deciding, search.pointwise_critical_value
    if result is None or pointwise is None:
        return None
    simulated, path = result.null.critical_value(alpha), search.path
    title = f"Chow-Yamamoto F at each date, {describe_span(search.series)}"
    plot = Plot(
        title, (0.5, len(search.series) + 0.5), (0, 1.08 * max(result.statistic, simulated, pointwise))
    )
    plot.y_axis()
    plot.x_axis(date_ticks(search.series))
    plot.horizontal(simulated, "critical")
    plot.horizontal(pointwise, "candidate")
    plot.line(np.array(list(path)) - search.offset, list(path.values()), "data")
    legend = {
        "data": "F",
        "critical": f"{100 * alpha:g}% value for the largest F",
        "candidate": f"pointwise {POINTWISE_LEVEL:.0%} value",
    }
    if search.split:
        plot.vertical(search.date - search.offset, "break")
        legend["break"] = "split"
    return Figure(title, plot, legend)


def density_plot(result: Result, alpha: float) -> tuple[Plot, bool]:
    """The plot, and whether the statistic lies so far out that it is drawn at the edge."""
    null, critical = result.null, result.null.critical_value(alpha)
    tail = max(_DENSITY_TAIL, 1.5 / (1 + null.replications))
    low, high = padded(null.ppf([tail, 1 - tail]), critical)
    reach = high - low
    shown = min(max(result.statistic, low - reach), high + reach)
    x = np.union1d(np.linspace(low, high, _DENSITY_POINTS), [critical])
    density, span = _density(null, x), padded([low, high, shown])
    description = f"Null density of {result.title}, with the statistic at {result.statistic:.4f}"
    plot = Plot(description, span, (0, 1.08 * float(density.max())))
    plot.x_axis(ticks(span, 5))
    rejecting = x <= critical if result.rejects == "low" else x >= critical
    plot.area(x, density, "density")
    plot.area(x[rejecting], density[rejecting], "rejection")
    plot.line(x, density, "outline")
    plot.vertical(critical, "critical")
    plot.vertical(shown, "statistic")
    return plot, shown != result.statistic


def _density(null: Distribution, x: Floats) -> Floats:
    """A bootstrap's own density is ragged, so its quantiles are smoothed by Silverman's rule."""
    if null.source != "bootstrap":
        return np.asarray(null.pdf(x))
    count = min(null.replications, _SMOOTHED_QUANTILES)
    draws = null.ppf(np.arange(1, count + 1) / (count + 1))
    quartiles = np.quantile(draws, [0.25, 0.75])
    width = max(0.67 * (quartiles[1] - quartiles[0]) * null.replications**-0.2, x[1] - x[0])
    bumps = np.exp(-0.5 * ((x[:, None] - draws) / width) ** 2)
    return np.asarray(bumps.mean(axis=1) / (width * np.sqrt(2 * np.pi)))
