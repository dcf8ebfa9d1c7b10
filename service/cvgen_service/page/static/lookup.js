// The look-up form. Typing reads the tables only; a simulation starts when the user asks for it.

import { Problem } from "./api.js";
import { showByLength } from "./by-length.js";
import { button, byId, card, element, note } from "./dom.js";
import * as fields from "./fields.js";
import { fetchLookup, lookupAnswer } from "./lookup-answer.js";
import { Pane } from "./pane.js";
import { groupedChoices } from "./questions.js";
import { waitOf } from "./wording.js";

const TYPING_PAUSE = 200;
// A longer simulation is not started until its estimate has been shown.
const UNANNOUNCED_SECONDS = 5;
const STARTING_VALUES = { nobs: "100", frequency: "1", variables: "2", bound: "i1" };

export function startLookup({ tests, limits }) {
  const form = byId("lookup-form");
  const answerPane = new Pane(byId("lookup-answer"), (problem) => fields.showProblem(form, problem));
  const lengthPane = new Pane(byId("by-length"));
  const maySimulate = new Set();
  const estimates = new Map(); // the refusals that have been shown, by their options
  let plotted = null; // the options that the plot against T was made for

  const testOf = (id) => tests.find((test) => test.id === id);

  function current() {
    const { statistic, ...options } = fields.valuesOf(form);
    return { statistic, options, key: JSON.stringify(options) };
  }

  /** A link's unknown options get fields too, so that the service refuses them in plain sight. */
  function build({ test: id, statistic, ...values }) {
    const test = testOf(id);
    // Columns of data have no place in a look-up.
    const taken = Object.entries(test?.options ?? {}).filter(([name]) => !["exog", "restricted"].includes(name));
    const strangers = Object.keys(values).filter((name) => !taken.some(([known]) => known === name));
    byId("lookup-test").querySelector("small").textContent = test ? fields.hypothesis(test) : "";
    byId("lookup-fields").replaceChildren(
      fields.field("statistic", { value: statistic, help: "Leave it empty for critical values alone." }),
      ...fields.optionFields(taken, values, { onSeries: false }),
      ...strangers.map((name) => fields.field(name, { value: values[name] })),
    );
  }

  function changeTest() {
    const { statistic, options } = current();
    const test = testOf(options.test);
    if (!test) return;
    build({ test: test.id, statistic, ...fields.carriedOver({ ...STARTING_VALUES, ...options }, test) });
  }

  async function refresh({ asked }) {
    const { statistic, options, key } = current();
    if (asked && estimates.get(key)?.canSimulate) maySimulate.add(key);
    fields.clearProblems(form);
    fields.hideIdleFields(form);
    if (key !== plotted) {
      lengthPane.clear();
      plotted = null;
    }
    const test = testOf(options.test);
    let found;
    const work = async (task) => {
      try {
        found = await fetchLookup({ ...options, simulate: maySimulate.has(key) }, statistic, task);
        return lookupAnswer(test, found, address);
      } catch (failure) {
        const untabulated = failure instanceof Problem && failure.untabulated;
        if (!untabulated || !limits.simulate || maySimulate.has(key)) throw failure;
        estimates.set(key, failure);
        if (!(asked && failure.canSimulate && failure.seconds <= UNANNOUNCED_SECONDS)) return offer(failure);
        maySimulate.add(key);
        return work(task);
      }
    };
    const cancelled = () => {
      maySimulate.delete(key);
      return offer(estimates.get(key));
    };
    const shown = await answerPane.load(work, { delay: asked ? 0 : TYPING_PAUSE, cancelled });
    if (shown && found && key !== plotted) {
      plotted = key;
      showByLength(lengthPane, test, options, found.critical);
    }
  }

  function offer({ canSimulate, seconds }) {
    const heading = element("h2", {}, "Not in the tables");
    if (canSimulate) {
      const text = `The server can simulate exactly this test, in ${waitOf(seconds)}.`;
      return card(heading, note(text), button("Simulate it", () => refresh({ asked: true })));
    }
    const reason = seconds
      ? `Simulating it would take ${waitOf(seconds)}, which is more than this server allows. ` +
        "Try fewer lags or a fixed number of them, or run cvgen on your own machine, where there is no limit."
      : "These options are too extreme to be simulated at this length.";
    return card(heading, note(reason));
  }

  function address() {
    return new URL(`?${new URLSearchParams(fields.valuesOf(form))}`, location.href).href;
  }

  form.addEventListener("input", (event) => {
    if (event.target.name === "test") changeTest();
    refresh({ asked: false });
    history.replaceState(null, "", address());
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    answerPane.reveal();
    await refresh({ asked: true });
    fields.focusProblem(form);
  });

  const link = new URLSearchParams(location.search);
  const linked = Object.fromEntries([...link.keys()].map((name) => [name, link.getAll(name).join("; ")]));
  const values = { test: tests[0].id, ...(link.size ? linked : { nobs: STARTING_VALUES.nobs }) };
  byId("lookup-test").append(fields.field("test", { groups: groupedChoices(tests, { withAnalyses: false }), value: values.test }));
  build(values);
  refresh({ asked: link.size > 0 });
}
