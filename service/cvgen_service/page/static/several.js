// Tests on several series together: a panel's, one for cointegration, or Johansen's sequence.

import { Problem, post } from "./api.js";
import { lesserNotes, nameOf, warningsOf } from "./data.js";
import { densityFigure } from "./density.js";
import { announce, card, element, note } from "./dom.js";
import { fetchNull, findingsTable, regressionTable, rowsOf } from "./result.js";
import { table } from "./table.js";
import { verdict } from "./verdict.js";
import { fixed, inPageTerms, pvalueOf } from "./wording.js";

/** The dependent series or variable goes first. A panel gives an answer for each unit or variable, and so a card. */
async function ask(id, columns, { dependent, ...given }, task, cardOf) {
  const first = columns.filter((column) => [nameOf(column), column.variable].includes(dependent ?? null));
  if (dependent && first.length === 0) throw new Problem({ detail: `Tick ${dependent}, or choose another dependent series.` });
  const series = [...new Set([...first, ...columns])];
  const cards = [];
  for (const answer of [await (await post(`v1/tests/${id}`, {}, { series, ...given }, task)).json()].flat()) {
    const failure = answer.error && card(element("h2", {}, answer.name), element("p", { class: "problem" }, answer.error));
    cards.push(failure || (await cardOf({ ...answer, notes: lesserNotes(answer.notes, columns) })));
  }
  return [...warningsOf(columns), ...cards];
}

export const runTogether = (test, columns, given, task) =>
  ask(test.id, columns, given, task, (result) => testCard(test, result, task));

export const runRank = (columns, given, task) => ask("johansen", columns, given, task, rankCard);

async function testCard(test, result, task) {
  const heading = element("h2", {}, `${test.title}: ${result.name}`);
  const distribution = result.null ? { ...result.null, rejects: result.rejects } : await fetchNull(test, result, task);
  const rows = rowsOf(test, result, result.name);
  if (result.pvalue_i0 !== null) rows.splice(3, 0, ["p-value if x is I(0)", pvalueOf(result.pvalue_i0)]);
  if (result.t_test) rows.push(["Bounds t", fixed(result.t_test.statistic)], ["p-value of t", pvalueOf(result.t_test.pvalue)]);
  return card(
    heading,
    verdict(test, result),
    element(
      "div",
      { class: "pair" },
      element("div", {}, densityFigure(distribution, result.critical_values, result.statistic)),
      table({ title: heading.textContent, header: ["Item", "Value"], rows, words: true }),
    ),
    result.regression ? regressionTable(result.regression) : findingsTable(result),
    result.notes.map((text) => note(inPageTerms(text))),
  );
}

function rankCard(found) {
  const heading = element("h2", {}, `Johansen: ${found.name ?? found.names.join(", ")}`);
  const figures = ({ statistic, pvalue }) => [fixed(statistic), pvalueOf(pvalue)];
  const rows = found.trace.map((trace, rank) => [String(rank), ...figures(trace), ...figures(found.max_eigenvalue[rank])]);
  announce(found.conclusion);
  return card(
    heading,
    element(
      "div",
      { class: "verdict" },
      element("div", {}, note("rank"), element("p", { class: "pvalue" }, String(found.rank))),
      element(
        "div",
        {},
        element("p", { class: "decision" }, found.conclusion),
        found.rank < found.names.length && found.relations.map((text) => note(`Relation: ${text}`)),
      ),
    ),
    table({ title: heading.textContent, header: ["Rank", "Trace", "p-value", "Max eigenvalue", "p-value"], rows }),
    found.notes.map((text) => note(inPageTerms(text))),
  );
}
