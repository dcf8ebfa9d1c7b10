// The plots that go with an answer.

import { getJson } from "./api.js";
import { densityFigure } from "./density.js";
import { episodeFigure, pathFigure, seriesFigure } from "./series-plots.js";

/** `series` is as it was tested, or null where there are several. */
export async function figuresOf(answer, series, task) {
  const alone = "statistic" in answer && answer.exhibit.tables[0].rows.length === 1;
  const distribution = alone && (await nullOf(answer, task));
  const figures = [distribution && densityFigure(distribution, answer.critical_values, answer.statistic)];
  if (series) {
    const { f_path: fPath, path } = answer.details ?? {};
    figures.push(seriesFigure(series, answer), fPath && pathFigure(series, answer), path && episodeFigure(series, answer));
  }
  return figures.filter(Boolean);
}

/** The distribution that the p-value came from: that of the searches, not of what they chose. */
async function nullOf(result, task) {
  if (result.null) return { ...result.null, rejects: result.rejects };
  // The user's own columns are data, which a look-up does not take.
  if (result.further_terms.exog || result.further_terms.restricted) return null;
  const fetchFor = (options) => getJson("v1/distribution", { test: result.test, ...options }, task);
  try {
    return await fetchFor(result.options);
  } catch (failure) {
    // Fourier KPSS is judged at the frequency that it chose, and the service says so by refusing auto.
    if (failure.field !== "frequency") throw failure;
    const { max_frequency: _, ...options } = result.options;
    return fetchFor({ ...options, frequency: result.frequency });
  }
}
