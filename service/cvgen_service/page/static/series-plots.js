// Plots against time: a series with its fitted trend and breaks, and the paths of Chow's F and of a bubble test.

import { Plot, padded, ticks } from "./plot.js";

const indexed = (values, first = 1) => values.map((value, index) => [first + index, value]);

const YEAR = /(?<!\d)(?:1\d|2[01])\d\d(?!\d)/;
const MOST_TICKS = 5; // for a phone

/** At the first date of round years, or at round observation numbers; failing those, at three labels. */
function dateTicks(labels) {
  const numbers = labels.map((label) => Number(/^\d+$/.test(label) && label.length <= 5 ? label : label.match(YEAR)?.[0]));
  const rising = numbers.every((number, index) => number >= (numbers[index - 1] ?? number));
  // A series may begin in the middle of its first year.
  const first = numbers[0] + (numbers[1] === numbers[0]);
  const round = rising && first < numbers.at(-1) ? ticks([first, numbers.at(-1)], MOST_TICKS) : [];
  const found = round.map(([number]) => [numbers.indexOf(number) + 1, String(number)]).filter(([position]) => position > 0);
  if (found.length >= 2) return found;
  return [1, 3, 5].map((sixths) => Math.ceil((sixths * labels.length) / 6)).map((position) => [position, labels[position - 1]]);
}

function timePlot({ labels }, yRange) {
  const plot = new Plot([0.5, labels.length + 0.5], yRange);
  plot.yAxis();
  plot.xAxis(dateTicks(labels));
  return plot;
}

/** An answer counts positions from the data's first value, and differencing took `lost` of those. */
export function seriesFigure(series, answer) {
  const { fitted_trend: trend, fitted: regimes, intervals_at: intervals = [], episodes = [] } = answer;
  const breaks = [answer.break_at ?? []].flat().map((date) => date - series.lost);
  const plot = timePlot(series, padded(series.values.concat(trend ?? regimes ?? [])));
  const legend = [["data", series.name]];
  shade(plot, legend, episodes, series.lost);
  for (const [earliest, latest] of intervals) plot.band(earliest - series.lost, latest - series.lost + 1, "episode");
  if (intervals.length > 0) legend.push(["episode", "95% interval for a date"]);
  plot.line(indexed(series.values), "data");
  if (trend) {
    plot.line(indexed(trend), "trend");
    legend.push(["trend", `Fourier trend, frequency ${answer.frequency}`]);
  } else if (regimes) {
    [0, ...breaks].forEach((start, index) => plot.line(indexed(regimes.slice(start, breaks[index]), start + 1), "trend"));
    legend.push(["trend", "regimes"]);
  }
  for (const position of breaks) plot.vertical(position + 0.5, "guide");
  if (breaks.length > 0) legend.push(["guide", regimes ? "break" : "break date of the statistic"]);
  return plot.figure("series", "The series as it was tested", legend);
}

export function pathFigure(series, { details, statistic, critical_values: critical }) {
  const plot = timePlot(series, [0, 1.08 * Math.max(statistic, critical[0.05])]);
  plot.line(plot.xRange.map((x) => [x, critical[0.05]]), "curve level-5");
  plot.line(indexed(details.f_path, details.f_path_start - series.lost), "data");
  const legend = [
    ["data", "F at each date"],
    ["curve level-5", "5% value for the largest F"],
  ];
  return plot.figure("path", "F at each date", legend);
}

export function episodeFigure(series, { details, episodes }) {
  const start = details.path_start - series.lost;
  const path = indexed(details.path, start).filter(([, value]) => value !== null);
  const plot = timePlot(series, padded(path.map(([, value]) => value).concat(details.critical_path)));
  const legend = [
    ["data", "t ratio at each date"],
    ["curve level-5", "critical sequence"],
  ];
  shade(plot, legend, episodes, series.lost);
  plot.line(indexed(details.critical_path, start), "curve level-5");
  plot.line(path, "data");
  return plot.figure("path", "The t ratio against its critical sequence", legend);
}

function shade(plot, legend, episodes, lost) {
  for (const { start_at: first, end_at: last } of episodes) plot.band(first - lost - 0.5, last - lost + 0.5, "episode");
  if (episodes.length > 0) legend.push(["episode", "explosive episode"]);
}
