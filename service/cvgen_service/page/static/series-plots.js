// Plots against time: a series with its fitted trend and breaks, and the paths of Chow's F and of a bubble test.

import { Plot, padded } from "./plot.js";

const indexed = (values, first = 1) => values.map((value, index) => [first + index, value]);

function timePlot({ labels }, yRange) {
  const plot = new Plot([0.5, labels.length + 0.5], yRange);
  const positions = [1, 3, 5].map((sixths) => Math.ceil((sixths * labels.length) / 6));
  plot.yAxis();
  plot.xAxis(positions.map((position) => [position, labels[position - 1]]));
  return plot;
}

/** `breaks` are the old regimes' last positions, counted from 1. Differencing took `lost` values from the start. */
export function seriesFigure(series, { fitted_trend: trend, frequency, episodes }, breaks, lost) {
  const plot = timePlot(series, padded(series.values.concat(trend ?? [])));
  const legend = [["data", series.name]];
  shade(plot, legend, episodes, lost);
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

export function episodeFigure(series, { details, episodes }, lost) {
  const start = details.path_start - lost;
  const path = indexed(details.path, start).filter(([, value]) => value !== null);
  const plot = timePlot(series, padded(path.map(([, value]) => value).concat(details.critical_path)));
  const legend = [
    ["data", "t ratio at each date"],
    ["curve level-5", "critical sequence"],
  ];
  shade(plot, legend, episodes, lost);
  plot.line(indexed(details.critical_path, start), "curve level-5");
  plot.line(path, "data");
  return plot.figure("path", "The t ratio against its critical sequence", legend);
}

function shade(plot, legend, episodes, lost) {
  for (const { start_at: first, end_at: last } of episodes) plot.band(first - lost - 0.5, last - lost + 0.5, "episode");
  if (episodes.length > 0) legend.push(["episode", "explosive episode"]);
}
