// The null density, with the rejection regions and the statistic marked.

import { Plot, padded, ticks } from "./plot.js";
import { percent } from "./wording.js";

export const PLOTTED_LEVELS = [0.1, 0.05, 0.01];
export const styleOf = (level) => `level-${Math.round(100 * level)}`;

const STEPS = [0, 0.25, 0.5, 0.75]; // points drawn between two quantiles

/** Quantiles are nearly straight against the logit u of their level p, and the density is p(1 - p) du/dq. */
function densityOf({ levels, quantiles }) {
  const logits = levels.map((level) => Math.log(level / (1 - level)));
  const slopes = levels.map((_, index) => {
    const [low, high] = [Math.max(index - 1, 0), Math.min(index + 1, levels.length - 1)];
    return (quantiles[high] - quantiles[low]) / (logits[high] - logits[low]);
  });
  return levels.slice(1).flatMap((_, index) =>
    STEPS.map((step) => {
      const between = (values) => values[index] + step * (values[index + 1] - values[index]);
      const level = 1 / (1 + Math.exp(-between(logits)));
      return [between(quantiles), (level * (1 - level)) / between(slopes)];
    }),
  );
}

/** The part of the curve on the rejecting side, ending exactly at the critical value. */
function tailOf(curve, critical, rejects) {
  const after = Math.max(1, curve.findIndex(([x]) => x >= critical));
  const [[x0, y0], [x1, y1]] = curve.slice(after - 1);
  const edge = [critical, y0 + ((y1 - y0) * (critical - x0)) / (x1 - x0)];
  return rejects === "low" ? [...curve.slice(0, after), edge] : [edge, ...curve.slice(after)];
}

export function densityFigure(distribution, criticalValues, statistic) {
  const curve = densityOf(distribution);
  const [low, high] = [curve[0][0], curve.at(-1)[0]];
  const shown = Math.min(Math.max(statistic ?? low, 1.5 * low - 0.5 * high), 1.5 * high - 0.5 * low);
  const plot = new Plot(padded([low, high, shown]), [0, 1.05 * Math.max(...curve.map(([, y]) => y))]);
  plot.xAxis(ticks(plot.xRange, 8));
  plot.area(curve, "null");
  for (const level of PLOTTED_LEVELS) {
    plot.area(tailOf(curve, criticalValues[level], distribution.rejects), styleOf(level));
  }
  plot.line(curve, "data");
  if (statistic !== undefined) {
    const value = Number(statistic.toPrecision(5));
    plot.vertical(shown, "statistic", shown === statistic ? `statistic ${value}` : `${value}, off the scale`);
  }
  const legend = PLOTTED_LEVELS.map((level) => [`region ${styleOf(level)}`, `rejects at ${percent(level)}`]);
  const description = `Null density; the ${distribution.rejects} tail is the rejection region`;
  return plot.figure("density", description, [["data", "null density"], ...legend]);
}
