// The p-value, and what it means.

import { announce, element, note } from "./dom.js";
import { pvalueOf } from "./wording.js";

const ALPHA = 0.05;

/** `answer` is a look-up or the result of a test on a series. */
export function verdict(test, answer) {
  // Only a bounds test can be inconclusive, and the service then says why.
  const [, undecided] = answer.decision?.match(/^Inconclusive at 5%: (.*)/) ?? [];
  const rejected = !undecided && answer.pvalue <= ALPHA;
  let decision = rejected ? "Reject the null at 5%" : "Do not reject the null at 5%";
  let meaning = rejected ? `The evidence is that ${answer.alternative ?? test.alternative}.` : "The evidence against it is not strong enough.";
  if (undecided) [decision, meaning] = ["Inconclusive at 5%", `Here ${undecided}`];
  if (answer.simulated) meaning += ` Simulated on ${answer.simulated}.`;
  const precision = answer.extrapolated
    ? "extrapolated past the simulated quantiles"
    : `Monte Carlo s.e. ${answer.pvalue_se.toPrecision(1)}`;
  announce(`p-value ${pvalueOf(answer.pvalue)}. ${decision}.`);
  return element(
    "div",
    { class: "verdict" },
    element("div", {}, note("p-value"), element("p", { class: "pvalue" }, pvalueOf(answer.pvalue)), note(precision)),
    element(
      "div",
      {},
      element("p", { class: rejected ? "decision rejected" : "decision" }, decision),
      note(`Null: ${answer.null_hypothesis ?? test.null_hypothesis}. ${meaning}`),
    ),
  );
}
