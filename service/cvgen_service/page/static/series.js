// The form that runs one test, or the full report, on the user's series.

import { startData } from "./data.js";
import { byId, element } from "./dom.js";
import * as fields from "./fields.js";
import { Pane } from "./pane.js";
import { runReport } from "./report.js";
import { runTest } from "./result.js";

const REPORT = "report";
const ABOUT_REPORT = "Han's and Hayashi's analyses: unit roots, stationarity, breaks, and tests on each regime.";

export function startSeries({ tests, report_options: reportOptions, null_options: nullOptions, limits }) {
  const [form, options] = ["series-form", "series-fields"].map(byId);
  const pane = new Pane(byId("series-answer"), (problem) => fields.showProblem(options, problem));
  const chooser = fields.field("test", { choices: [[REPORT, "Full report"], ...fields.testChoices(tests)] });
  const menu = chooser.querySelector("select");
  const chosenTest = () => tests.find((test) => test.id === menu.value);

  function build() {
    const test = chosenTest();
    const reportField = ([name, option]) => fields.optionField(name, option, option.default);
    const values = fields.valuesOf(options);
    const errors = values.errors ?? (limits.simulate ? "fitted" : "gaussian");
    const nullField = ([name, option]) => fields.optionField(name, option, name === "errors" ? errors : option.default);
    const made = test
      ? [
          ...fields.optionFields(test, fields.carriedOver(values, test), { onSeries: true }),
          ...Object.entries(nullOptions).map(nullField),
        ]
      : Object.entries(reportOptions).map(reportField);
    options.replaceChildren(...made);
    chooser.querySelector("small").textContent = test ? fields.hypothesis(test) : ABOUT_REPORT;
    byId("series-options").open = Boolean(test);
  }

  function reset() {
    fields.clearProblems(options);
    fields.hideIdleFields(options);
    pane.clear(element("p", { class: "notice" }, "Give your data, choose a test or the full report, and press Run."));
  }

  const tickedColumns = startData(limits, reset);

  async function run(task) {
    const [test, columns] = [chosenTest(), await tickedColumns()];
    const given = { ...fields.valuesOf(options), log: byId("log").checked, diff: byId("diff").checked };
    if (!test) return runReport(columns, given, task);
    const results = [];
    for (const column of columns) results.push(await runTest(test, column, given, task));
    return results;
  }

  form.addEventListener("input", ({ target }) => {
    if (target === menu) build();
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
