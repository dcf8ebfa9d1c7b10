// How often one series must be differenced.

import { Problem, post } from "./api.js";
import { lesserNotes, nameOf, warningsOf } from "./data.js";
import { announce, card, element, note } from "./dom.js";
import { table } from "./table.js";
import { choiceOf, fixed, inPageTerms, pvalueOf } from "./wording.js";

const NULLS = { adf: ["ADF", "unit root"], kpss: ["KPSS", "stationarity"] };

export async function runOrder(column, given, task) {
  const { values, ...naming } = column;
  let found;
  try {
    found = await (await post("v1/order", {}, { series: values, ...naming, ...given }, task)).json();
  } catch (failure) {
    // A series that cannot be tested does not stop the others.
    if (!(failure instanceof Problem && failure.field === "series")) throw failure;
    return card(heading(nameOf(column)), element("p", { class: "problem", role: "alert" }, failure.message));
  }
  const title = heading(found.name ?? nameOf(column));
  const rows = [...found.steps, ...found.checks].map((result) => {
    const [test, hypothesis] = NULLS[result.test];
    const verdict = `${hypothesis} ${result.pvalue <= found.alpha ? "rejected" : "not rejected"}`;
    return [`${test} on ${result.name}`, choiceOf("trend", result.trend), fixed(result.statistic), pvalueOf(result.pvalue), verdict];
  });
  announce(found.conclusion);
  return card(
    title,
    warningsOf([column]),
    element(
      "div",
      { class: "verdict" },
      element("div", {}, note("order"), element("p", { class: "pvalue" }, `I(${found.order})`)),
      element(
        "div",
        {},
        element("p", { class: "decision" }, found.conclusion),
        note("ADF decides, from the most differenced series down. KPSS checks the conclusion."),
      ),
    ),
    table({ title: title.textContent, header: ["Test", "Trend", "Statistic", "p-value", "Null"], rows, words: true }),
    lesserNotes(found.notes, [column]).map((text) => note(inPageTerms(text))),
  );
}

const heading = (name) => element("h2", {}, `Order of integration: ${name}`);
