// The headline of an answer, and what it means.

import { announce, element, note } from "./dom.js";
import { pvalueOf } from "./wording.js";

const ALPHA = 0.05;

function banner(headline, decision, rejected, meaning) {
  const [label, figure, precision] = headline ?? [];
  announce(headline ? `${label} ${figure}. ${decision}` : decision);
  return element(
    "div",
    { class: "verdict" },
    headline && element("div", {}, note(label), element("p", { class: "pvalue" }, figure), precision && note(precision)),
    element("div", {}, element("p", { class: rejected ? "decision rejected" : "decision" }, decision), meaning && note(meaning)),
  );
}

const pvalueHeadline = ({ pvalue, pvalue_se: error, extrapolated }) => [
  "p-value",
  pvalueOf(pvalue),
  extrapolated ? "extrapolated past the simulated quantiles" : `Monte Carlo s.e. ${error.toPrecision(1)}`,
];

/** For a look-up. */
export function verdict(test, answer) {
  const rejected = answer.pvalue <= ALPHA;
  const meaning = rejected ? `The evidence is that ${test.alternative}.` : "The evidence against it is not strong enough.";
  const simulated = answer.simulated ? ` Simulated on ${answer.simulated}.` : "";
  const decision = rejected ? "Reject the null at 5%" : "Do not reject the null at 5%";
  return banner(pvalueHeadline(answer), decision, rejected, `Null: ${test.null_hypothesis}. ${meaning}${simulated}`);
}

/** For an answer on data. With several statistics, no one p-value is the headline. */
export function conclusionOf(answer) {
  const { conclusion, tables } = answer.exhibit;
  if (!conclusion) return null;
  if ("pvalue" in answer && tables[0].rows.length === 1) return banner(pvalueHeadline(answer), conclusion, answer.pvalue <= ALPHA);
  if ("plausible" in answer) return banner(["order", answer.plausible.map((order) => `I(${order})`).join(" or ")], conclusion);
  return banner("eigenvalues" in answer ? ["rank", String(answer.rank)] : null, conclusion);
}
