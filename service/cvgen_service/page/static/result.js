// One test on one series.

import { Problem, getJson, post } from "./api.js";
import { asTested, lesserNotes, testedName, warningsOf } from "./data.js";
import { densityFigure } from "./density.js";
import { card, element, note } from "./dom.js";
import { episodeFigure, pathFigure, seriesFigure } from "./series-plots.js";
import { table } from "./table.js";
import { verdict } from "./verdict.js";
import { choiceOf, fixed, inPageTerms, percent, pvalueOf } from "./wording.js";

// Options that are worded together with what their search chose.
const DESCRIBED = ["nobs", "trend", "lags", "max_lags", "frequency", "max_frequency", "break_at"];

export async function runTest(test, column, given, task) {
  const { values, ...naming } = column;
  const heading = element("h2", {}, `${test.title}: ${testedName(column, given)}`);
  let result;
  try {
    result = await (await post(`v1/tests/${test.id}`, {}, { series: values, ...naming, ...given }, task)).json();
  } catch (failure) {
    // A series that cannot be tested does not stop the others.
    if (!(failure instanceof Problem && failure.field === "series")) throw failure;
    return card(heading, element("p", { class: "problem", role: "alert" }, failure.message));
  }
  const series = asTested(column, given);
  const lost = given.diff;
  const breaks = [result.break_at ?? []].flat().map((date) => date - lost);
  const distribution = result.null ? { ...result.null, rejects: result.rejects } : await fetchNull(test, result, task);
  const figures = [
    densityFigure(distribution, result.critical_values, result.statistic),
    seriesFigure(series, result, breaks, lost),
    result.details.f_path && pathFigure(series, result, result.details.f_path_start - lost),
    result.details.path && episodeFigure(series, result, lost),
  ];
  const content = { title: heading.textContent, header: ["Item", "Value"], rows: rowsOf(test, result, series.name), words: true };
  return card(
    heading,
    warningsOf([column]),
    verdict(test, result),
    findingsTable(result),
    element("div", { class: "pair" }, element("div", {}, figures), table(content)),
    regressionTable(result.regression),
    lesserNotes(result.notes, [column]).map((text) => note(inPageTerms(text))),
  );
}

/** HEGY's frequencies, a bubble test's episodes or a panel's units. */
export function findingsTable({ findings }) {
  return findings.length > 0 && table({ title: "Findings", header: ["Findings", ""], rows: findings, words: true });
}

export function regressionTable({ dependent, names, coefficients, standard_errors: errors }) {
  const digits = (value) => value?.toPrecision(4) ?? "";
  const rows = names.map((name, index) => [name, digits(coefficients[index]), digits(errors[index])]);
  const content = { title: `Regression of ${dependent}`, header: ["Term", "Coefficient", "s.e."], rows };
  return element("details", {}, element("summary", {}, "Test regression"), table(content));
}

/** The distribution that the p-value came from: that of the searches, not of what they chose. */
export async function fetchNull(test, result, task) {
  const fetchFor = (options) => getJson("v1/distribution", { test: test.id, ...options }, task);
  try {
    return await fetchFor(result.options);
  } catch (failure) {
    // Fourier KPSS is judged at the frequency that it chose, and the service says so by refusing auto.
    if (failure.field !== "frequency") throw failure;
    const { max_frequency: _, ...options } = result.options;
    return fetchFor({ ...options, frequency: result.frequency });
  }
}

export function rowsOf(test, result, name) {
  const searched = (value, how) => (how ? `${value} (${how})` : value);
  const lagRule = result.lag_rule && result.lag_rule + (result.max_lags === null ? "" : `, 0 to ${result.max_lags}`);
  const critical = Object.entries(result.critical_values);
  const fTest = result.f_test;
  const fitted = result.errors === "fitted";
  const pvalueIfAny = (pvalue) => (pvalue === null ? null : pvalueOf(pvalue));
  const rows = [
    ["Series", name],
    ["Statistic", fixed(result.statistic)],
    ["p-value", pvalueOf(result.pvalue)],
    ["p with Gaussian errors", fitted ? pvalueIfAny(result.pvalue_gaussian) : null],
    [
      fitted ? "Gaussian p ignoring the search" : "p ignoring the search",
      result.pvalue_fixed === result.pvalue_gaussian ? null : pvalueIfAny(result.pvalue_fixed),
    ],
    ...critical.map(([level, value]) => [`${percent(level)} critical value`, fixed(value)]),
    ["Observations", result.units ? result.nobs : `${result.nobs} (${result.nobs_used} used)`],
    ["Trend", choiceOf("trend", result.trend)],
    ["Lags", searched(result.details.lags_of_each?.join(", ") ?? result.lags, lagRule)],
    ["Frequency", searched(result.frequency, result.max_frequency && `best of 1 to ${result.max_frequency}`)],
    ...Object.entries(result.options)
      .filter(([option]) => !DESCRIBED.includes(option))
      .map(([option, value]) => [test.options[option].label, result.details[option] ?? value]),
    ...result.break_dates.flatMap((date) => [
      ["Old regime ends", date.last_of_old],
      ["New one starts", date.first_of_new],
    ]),
    ["F for the Fourier terms", fTest && fixed(fTest.statistic)],
    ["p-value of F", fTest && pvalueOf(fTest.pvalue)],
    ["Fitted null", result.error_model],
    ["Source", fitted ? `${result.source}, ${result.replications.toLocaleString("en")} draws` : result.source],
  ];
  return rows.filter(([, value]) => value !== null).map(([label, value]) => [label, String(value)]);
}
