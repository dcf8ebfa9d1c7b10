// Plots against time: a series with its fitted trend and breaks, and the path of Chow's F.

import { Plot, padded } from "./plot.js";

const indexed = (values, first = 1) => values.map((value, index) => [first + index, value]);

function timePlot({ labels }, yRange) {
  const plot = new Plot([0.5, labels.length + 0.5], yRange);
  const positions = [1, 3, 5].map((sixths) => Math.ceil((sixths * labels.length) / 6));
  plot.yAxis();
  plot.xAxis(positions.map((position) => [position, labels[position - 1]]));
  return plot;
}

/** `breaks` are the old regimes' last positions, counted from 1. */
export function seriesFigure(series, { fitted_trend: trend, frequency }, breaks) {
  const plot = timePlot(series, padded(series.values.concat(trend ?? [])));
  const legend = [["data", series.name]];
  plot.line(indexed(series.values), "data");
  if (trend) {
    plot.line(indexed(trend), "trend");
    legend.push(["trend", `Fourier trend, frequency ${frequency}`]);
  }
  for (const position of breaks) plot.vertical(position + 0.5, "guide");
  if (breaks.length > 0) legend.push(["guide", "break date of the statistic"]);
  return plot.figure("series", "The series as it was tested", legend);
}

export function pathFigure(series, { details, statistic, critical_values: critical }, start) {
  const plot = timePlot(series, [0, 1.08 * Math.max(statistic, critical[0.05])]);
  plot.line(plot.xRange.map((x) => [x, critical[0.05]]), "curve level-5");
  plot.line(indexed(details.f_path, start), "data");
  const legend = [
    ["data", "F at each date"],
    ["curve level-5", "5% value for the largest F"],
  ];
  return plot.figure("path", "F at each date", legend);
}
