// One look-up: the p-value, the null density and the critical values.

import { actions, copy } from "./actions.js";
import { getJson } from "./api.js";
import { densityFigure } from "./density.js";
import { card, element, note } from "./dom.js";
import { table } from "./table.js";
import { verdict } from "./verdict.js";
import { fixed, percent, pvalueOf, resolved } from "./wording.js";

const LEVELS = [0.01, 0.025, 0.05, 0.1];
const SOURCES = {
  surface: "From a response surface, as precise as",
  table: "From a table of",
  simulation: "Simulated on request, with",
};

export const fetchCriticalValues = (query, task) => getJson("v1/critical-values", { ...query, levels: LEVELS }, task);

/** The first request meets any refusal or simulation, so that the others need not. */
export async function fetchLookup(query, statistic, task) {
  const answer = statistic && (await getJson("v1/pvalue", { ...query, statistic }, task));
  const critical = await fetchCriticalValues(query, task);
  return { answer, critical, distribution: await getJson("v1/distribution", query, task) };
}

export function lookupAnswer(test, { answer, critical, distribution }, address) {
  const options = resolved(test, critical);
  const rows = LEVELS.map((level) => [
    percent(level),
    fixed(critical.critical_values[level]),
    critical.critical_values_se[level]?.toPrecision(1) ?? "",
    ...(answer ? [answer.pvalue <= level ? "yes" : "no"] : []),
  ]);
  const header = ["Level", "Critical value", "s.e.", ...(answer ? ["Rejects"] : [])];
  const subject = answer ? `; statistic ${answer.statistic}, p-value ${pvalueOf(answer.pvalue)}` : "";
  const replications = `${critical.replications.toLocaleString("en")} replications`;
  return card(
    element(
      "div",
      { class: "heading" },
      element("div", {}, element("h2", {}, test.title), note(options)),
      actions([["Copy link", () => copy(address())]]),
    ),
    answer && verdict(test, answer),
    element(
      "div",
      { class: "pair" },
      densityFigure(distribution, critical.critical_values, answer?.statistic),
      table({ title: `${test.title}: critical values (${options})${subject}`, header, rows }),
    ),
    note(`${SOURCES[critical.source] ?? "Exact, as if from"} ${replications}. Tables ${critical.table_version}.`),
  );
}
