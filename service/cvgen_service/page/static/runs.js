// Running a test or an analysis on the ticked series, and a card for each answer.

import { Problem, post } from "./api.js";
import { asTested, calledName, nameOf, testedName } from "./data.js";
import { card, element } from "./dom.js";
import { details, exportButtons, factList, mainTable, summaryOf, warningsIn } from "./exhibit.js";
import { figuresOf } from "./result.js";
import { conclusionOf } from "./verdict.js";

const ask = async (path, body, task) => (await post(path, {}, { ...body, exhibit: true }, task)).json();

const failureCard = (name, message) => card(element("h2", {}, name), element("p", { class: "problem", role: "alert" }, message));

function answerCard(answer, figures, buttons) {
  const { exhibit } = answer;
  return card(
    warningsIn(exhibit),
    element("h2", {}, exhibit.title),
    conclusionOf(answer),
    mainTable(exhibit),
    element("div", { class: "pair" }, figures.length > 0 && element("div", {}, figures), factList(exhibit)),
    details(exhibit),
    buttons,
  );
}

/** `named` are the columns that options name, such as dummies. A series that fails does not stop the others. */
export async function runOnEach(path, columns, named, given, task) {
  const [cards, tested, exhibits] = [[], [], []];
  for (const column of columns) {
    const { values, ...naming } = column;
    const own = named.filter(({ unit }) => unit === column.unit);
    const body = own.length > 0 ? { series: [column, ...own], ...given } : { series: values, ...naming, ...given };
    try {
      const answer = await ask(path, body, task);
      cards.push(answerCard(answer, await figuresOf(answer, asTested(column, given), task), exportButtons(path, body, task)));
      tested.push(column);
      exhibits.push(answer.exhibit);
    } catch (failure) {
      if (!(failure instanceof Problem && failure.field === "series")) throw failure;
      cards.push(failureCard(testedName(column, given), failure.message));
    }
  }
  if (tested.length < 2) return cards;
  const summary = summaryOf(tested.map((column) => testedName(column, given)), exhibits);
  const buttons = exportButtons(path, { series: [...columns, ...named], ...given }, task);
  return [element("div", { class: "card summary" }, element("h2", {}, "All the series"), summary, buttons), cards];
}

/** The dependent series or variable goes first. A panel gives an answer for each unit or variable. */
export async function runOnAll(path, columns, named, { dependent, ...given }, task) {
  const first = columns.filter((column) => [nameOf(column), calledName(column)].includes(dependent));
  if (dependent && first.length === 0) throw new Problem({ detail: `Tick ${dependent}, or choose another dependent series.` });
  const body = { series: [...new Set([...first, ...columns, ...named])], ...given };
  const answers = [await ask(path, body, task)].flat();
  const buttons = exportButtons(path, body, task);
  const cards = [];
  for (const answer of answers) {
    if (answer.error) cards.push(failureCard(answer.name, answer.error));
    else cards.push(answerCard(answer, await figuresOf(answer, null, task), answers.length === 1 && buttons));
  }
  const complete = answers.filter((answer) => !answer.error);
  if (answers.length === 1 || complete.length === 0) return cards;
  // A title reads "test: unit or variable: ...".
  const names = complete.map(({ exhibit }) => exhibit.title.split(": ")[1] ?? "");
  const summary = summaryOf(names, complete.map(({ exhibit }) => exhibit));
  return [element("div", { class: "card summary" }, element("h2", {}, "All the answers"), summary, buttons), cards];
}
