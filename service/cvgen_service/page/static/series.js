// The form that answers a question about the user's series.

import { startData } from "./data.js";
import { byId, element } from "./dom.js";
import * as fields from "./fields.js";
import { Pane } from "./pane.js";
import { ANALYSES, QUESTIONS, groupedChoices } from "./questions.js";
import { runReport } from "./report.js";
import { runOnAll, runOnEach } from "./runs.js";

export function startSeries(listing) {
  const { tests, procedures, limits } = listing;
  const routines = [...procedures, ...tests];
  const [form, options] = ["series-form", "series-fields"].map(byId);
  const pane = new Pane(byId("series-answer"), (problem) => fields.showProblem(options, problem));
  const asker = fields.field("question", { label: "Your question", choices: QUESTIONS.map(({ topic, text }) => [topic, text]) });
  const chooser = fields.field("test", { label: "Method", groups: groupedChoices(routines, { withAnalyses: true }) });
  const [question, menu] = [asker, chooser].map((holder) => holder.querySelector("select"));
  const chosenRoutine = () => routines.find((routine) => routine.id === menu.value);

  const [first, second] = ["diff", "second-diff"].map(byId);
  const differences = () => (second.checked ? 2 : Number(first.checked));

  const dependent = fields.field("dependent", {
    label: "Dependent series, y",
    help: "The other ticked series are x.",
    choices: [["", "the first ticked"]],
  });
  let names = [];
  function offerNames(found) {
    names = found;
    const choices = dependent.querySelector("select");
    const offered = names.map((name) => new Option(name, name, false, name === choices.value));
    choices.replaceChildren(choices.options[0], ...offered);
    fields.offerNames(options, names);
  }

  let previous;
  function build() {
    const [routine, analysis, values] = [chosenRoutine(), ANALYSES[menu.value], fields.valuesOf(options)];
    question.value = menu.selectedOptions[0].parentElement.dataset.topic;
    for (const group of menu.children) group.hidden = group.dataset.topic !== question.value;
    const { test: deciding, ...described } = routine ? { ...listing.null_options, ...routine.options } : listing[analysis.options];
    // An analysis's own option `test` would share its name with the menu.
    if (deciding) described.deciding_test = deciding;
    // The analyses have defaults of their own, which the user never chose for a test.
    const kept = routine?.trends && previous ? fields.carriedOver(values, routine) : {};
    if ("errors" in described) kept.errors = values.errors ?? (limits.simulate ? "fitted" : "gaussian");
    const taken = Object.entries(described).filter(([name]) => name !== "nobs" && !routine?.lookup_only?.includes(name));
    previous = routine;
    options.replaceChildren(...(routine?.takes === "y, x" ? [dependent] : []), ...fields.optionFields(taken, kept, { onSeries: true }));
    fields.offerNames(options, names);
    chooser.querySelector("small").textContent = analysis?.about ?? (routine.tail ? fields.hypothesis(routine) : "Several tests, run as one.");
  }

  function reset() {
    fields.clearProblems(options);
    fields.hideIdleFields(options);
    pane.clear(element("p", { class: "notice" }, "Give your data, choose your question, and press Run."));
  }

  const chosenColumns = startData(limits, reset, offerNames);

  async function run(task) {
    const [routine, lists] = [chosenRoutine(), fields.namesIn(options)];
    const { ticked, named } = await chosenColumns(Object.values(lists).flat());
    const { deciding_test: test, ...values } = fields.valuesOf(options);
    const given = { ...values, test, ...lists, log: byId("log").checked, diff: differences() };
    if (menu.value === "report") return runReport(ticked, given, task);
    const together = routine ? routine.takes !== "y" : menu.value === "panel-order";
    const path = routine ? `v1/tests/${routine.id}` : ANALYSES[menu.value].path;
    return (together ? runOnAll : runOnEach)(path, ticked, named, given, task);
  }

  form.addEventListener("input", ({ target }) => {
    if (target === question) menu.value = QUESTIONS.find(({ topic }) => topic === question.value).first;
    if (target === question || target === menu) build();
    if (target === first) second.checked = false;
    if (target === second) first.checked = false;
    reset();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    fields.clearProblems(options);
    pane.reveal();
    await pane.load(run);
    fields.focusProblem(form);
  });

  byId("series-test").append(asker, chooser);
  build();
  reset();
}
