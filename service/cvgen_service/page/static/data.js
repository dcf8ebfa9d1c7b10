// Pasted or uploaded data, read by the service into columns that the user picks from.

import { Problem, get, post } from "./api.js";
import { button, byId, element, note } from "./dom.js";
import { clearProblems, field, showProblem } from "./fields.js";
import { Pane } from "./pane.js";
import { labelOf } from "./wording.js";

const TYPING_PAUSE = 400;
const MOST_NOTES = 12;

const menu = (...words) => ({ choices: [["", "detect"], ...words.map((word) => [word, word])] });
const READER_OPTIONS = {
  columns: { lines: 2, help: "One column, row label or unit on each line. By default, all." },
  layout: {
    choices: [
      ["", "detect"],
      ["columns", "columns: time runs down"],
      ["rows", "rows: time runs across"],
      ["long", "long: a panel"],
      ["calendar", "calendar: a year a row"],
    ],
  },
  group: { lines: 2, help: "The columns that name a panel's units, one on each line." },
  missing: { lines: 2, help: "Further codes for a missing value, such as -999, one on each line." },
  date_column: { help: "Its name, several such as year,month, or none." },
  header: { help: "The number of the row of names, or none." },
  sheet: { help: "A worksheet's name or number, or a file in a zip archive." },
  encoding: { help: "Such as utf-8, cp1252 or gb18030." },
  delimiter: menu("comma", "semicolon", "tab", "pipe", "space", "none"),
  decimal: menu("point", "comma"),
  date_order: menu("dmy", "mdy", "ymd"),
};

const FLAG = /--(column|layout|group|missing|date-column|header|sheet|encoding|delimiter|decimal|date-order)\b/;
const FLAG_VALUE = / (?=['"\d-]|(?:none|columns|rows|long|calendar|point|comma|space|dmy|mdy)\b)/;
const FLAGS = new RegExp(`${FLAG.source}(${FLAG_VALUE.source})?`, "g");

/** The reader's advice names the command line's flags; here it names the controls. */
const withControls = (text) =>
  text.replace(FLAGS, (_, flag, value) => {
    const label = labelOf(flag === "column" ? "columns" : flag.replace("-", "_"));
    return `“${label}”${value ? " = " : ""}`;
  });

export const nameOf = (column) => column.name ?? "series";

/** With what was done to the values, such as Δ log cpi. */
export const testedName = (column, { log, diff }) => `${["", "Δ ", "Δ² "][diff]}${log ? "log " : ""}${nameOf(column)}`;

/** The series after logarithms and `diff` rounds of differences, for its plot. */
export function asTested(column, { log, diff }) {
  let values = log ? column.values.map(Math.log) : column.values;
  const labels = column.labels ?? values.map((_, index) => String(index + 1));
  const changes = (levels) => levels.slice(1).map((value, index) => value - levels[index]);
  for (let round = 0; round < diff; round++) values = changes(values);
  return { name: testedName(column, { log, diff }), values, labels: labels.slice(diff) };
}

/** With many series, only the notes that they share; each result repeats its own. */
function notesOf(columns) {
  const notes = [...new Set(columns.flatMap((column) => column.notes))];
  return notes.length <= MOST_NOTES ? notes : notes.filter((text) => columns.every(({ notes }) => notes.includes(text)));
}

/** Returns a function that resolves to the ticked columns. `changed` hears of changes that fire no event, and `found` of the names. */
export function startData(limits, changed, found) {
  const [source, pasted, upload, reader] = ["data-source", "pasted", "upload", "reader-fields"].map(byId);
  const pane = new Pane(byId("columns"), (problem) => showProblem(reader, problem));
  let reading = Promise.resolve(false);
  let boxes = new Map();

  function readerQuery() {
    return [...reader.querySelectorAll("[name]")].flatMap(({ name, value }) =>
      value.split("\n").filter((line) => line.trim()).map((line) => [name, line.trim()]),
    );
  }

  async function fetchColumns(body, task) {
    if (body.size > limits.max_body_bytes) {
      const [size, most] = [body.size, limits.max_body_bytes].map((bytes) => bytes.toLocaleString("en"));
      throw new Problem({ detail: `The data have ${size} bytes; this server takes at most ${most}.` });
    }
    try {
      const { series, problems = [] } = await (await post("v1/series", readerQuery(), body, task)).json();
      return { columns: series.map((column) => ({ ...column, notes: column.notes.map(withControls) })), problems };
    } catch (failure) {
      if (failure instanceof Problem) failure.message = withControls(failure.message);
      throw failure;
    }
  }

  function tickAll(checked) {
    for (const box of boxes.keys()) box.checked = checked;
    changed();
  }

  function checklist({ columns, problems }) {
    boxes = new Map(columns.map((column) => [element("input", { type: "checkbox", checked: true }), column]));
    found(columns.map(nameOf));
    const entry = ([box, column]) => {
      const span = column.labels ? `${column.labels[0]} to ${column.labels.at(-1)}, ` : "";
      const extent = element("small", {}, `${span}T = ${column.values.length}`);
      return element("label", {}, box, element("span", {}, nameOf(column), " ", extent));
    };
    const shortcuts = [button("All", () => tickAll(true)), button("None", () => tickAll(false))];
    return element(
      "fieldset",
      {},
      element("legend", {}, "Series found"),
      [...boxes].map(entry),
      columns.length > 3 && element("div", { class: "actions" }, shortcuts),
      problems.map(({ name, error }) => element("p", { class: "problem" }, `${name} cannot be tested: ${withControls(error)}`)),
      notesOf(columns).map((text) => note(text)),
    );
  }

  function read(delay) {
    clearProblems(reader);
    const body = upload.files[0] ?? (pasted.value.trim() && new Blob([pasted.value]));
    if (!body) pane.clear();
    reading = body && pane.load(async (task) => checklist(await fetchColumns(body, task)), { delay });
  }

  reader.append(...Object.entries(READER_OPTIONS).map(([name, option]) => field(name, option)));
  source.addEventListener("input", ({ target }) => {
    // There is one source at a time.
    if (target === pasted) upload.value = "";
    if (target === upload) pasted.value = "";
    read(target === upload ? 0 : TYPING_PAUSE);
  });
  byId("example").addEventListener("click", () => {
    changed();
    reading = pane.load(async (task) => {
      pasted.value = await (await get("page/example.csv", {}, task)).text();
      upload.value = "";
      clearProblems(reader);
      return checklist(await fetchColumns(new Blob([pasted.value]), task));
    });
  });

  return async () => {
    if (!(await reading)) throw new Problem({ detail: "First paste or upload data that can be read." });
    const ticked = [...boxes].filter(([box]) => box.checked).map(([, column]) => column);
    if (ticked.length === 0) throw new Problem({ detail: "Tick at least one series." });
    return ticked;
  };
}
