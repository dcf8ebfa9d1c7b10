// The form that runs one test, the order of integration or the full report on the user's series.

import { startData } from "./data.js";
import { byId, element } from "./dom.js";
import * as fields from "./fields.js";
import { runOrder } from "./order.js";
import { Pane } from "./pane.js";
import { runReport } from "./report.js";
import { runTest } from "./result.js";
import { runRank, runTogether } from "./several.js";

const QUESTIONS = {
  report: {
    title: "Full report",
    about: "Stationarity, smooth change and breaks, with tests on each regime.",
    options: "report_options",
  },
  order: {
    title: "Order of integration",
    about: "Is the series stationary, and how often must it be differenced?",
    options: "order_options",
  },
  johansen: {
    title: "Cointegrating rank (Johansen)",
    about: "How many long-run relations tie the ticked series together?",
    options: "rank_options",
  },
};

export function startSeries(listing) {
  const { tests, limits } = listing;
  const [form, options] = ["series-form", "series-fields"].map(byId);
  const pane = new Pane(byId("series-answer"), (problem) => fields.showProblem(options, problem));
  const questions = Object.entries(QUESTIONS).map(([id, { title }]) => [id, title]);
  const chooser = fields.field("test", { choices: [...questions, ...fields.testChoices(tests)] });
  const menu = chooser.querySelector("select");
  const chosenTest = () => tests.find((test) => test.id === menu.value);

  const [first, second] = ["diff", "second-diff"].map(byId);
  const differences = () => (second.checked ? 2 : Number(first.checked));

  const dependent = fields.field("dependent", {
    label: "Dependent series, y",
    help: "The other ticked series are x.",
    choices: [["", "the first ticked"]],
  });
  function offerDependents(names) {
    const choices = dependent.querySelector("select");
    const offered = names.map((name) => new Option(name, name, false, name === choices.value));
    choices.replaceChildren(choices.options[0], ...offered);
  }

  let previousTest;
  function build() {
    const [test, question, values] = [chosenTest(), QUESTIONS[menu.value], fields.valuesOf(options)];
    const errors = values.errors ?? (limits.simulate ? "fitted" : "gaussian");
    const plainFields = (described) =>
      Object.entries(described).map(([name, option]) =>
        fields.optionField(name, option, name === "errors" ? errors : option.default),
      );
    // The report and the order have defaults of their own, which the user never chose for a test.
    const kept = test && previousTest ? fields.carriedOver(values, test) : {};
    const testFields = test ? fields.optionFields(test, kept, { onSeries: true }) : [];
    previousTest = test;
    if (test?.takes === "y, x") testFields.unshift(dependent);
    options.replaceChildren(...testFields, ...plainFields(listing[question?.options ?? "null_options"]));
    chooser.querySelector("small").textContent = test ? fields.hypothesis(test) : question.about;
    byId("series-options").open = Boolean(test);
  }

  function reset() {
    fields.clearProblems(options);
    fields.hideIdleFields(options);
    pane.clear(element("p", { class: "notice" }, "Give your data, choose a test or the full report, and press Run."));
  }

  const tickedColumns = startData(limits, reset, offerDependents);

  async function run(task) {
    const [test, columns] = [chosenTest(), await tickedColumns()];
    const given = { ...fields.valuesOf(options), log: byId("log").checked, diff: differences() };
    if (menu.value === "report") return runReport(columns, given, task);
    if (menu.value === "johansen") return runRank(columns, given, task);
    if (test && test.takes !== "y") return runTogether(test, columns, given, task);
    const results = [];
    for (const column of columns) {
      results.push(await (test ? runTest(test, column, given, task) : runOrder(column, given, task)));
    }
    return results;
  }

  form.addEventListener("input", ({ target }) => {
    if (target === menu) build();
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

  byId("series-test").append(chooser);
  build();
  reset();
}
