// Pasted or uploaded data, read by the service into columns that the user picks from.

import { Problem, get, post } from "./api.js";
import { button, byId, element, note } from "./dom.js";
import { clearProblems, field, showProblem } from "./fields.js";
import { Pane } from "./pane.js";
import { labelOf } from "./wording.js";

const TYPING_PAUSE = 400;
const MOST_NOTES = 12;
const MOST_PROBLEMS = 5;

const menu = (...words) => ({ choices: [["", "detect"], ...words.map((word) => [word, word])] });
const SAMPLE_OPTIONS = {
  start: { help: "The first date to use, such as 1960, 1960Q2 or 1960-04-01." },
  end: { help: "The last date to use." },
  exclude: { lines: 2, help: "Units or series to leave out, one on each line." },
  table: { help: "Which of several stacked tables or frequencies, counted from 1." },
};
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
  row_order: menu("oldest-first", "newest-first"),
};

const FLAG_NAMES = Object.keys({ ...SAMPLE_OPTIONS, ...READER_OPTIONS }).map((name) => name.replace("_", "-"));
const FLAG = new RegExp(`--(column|${FLAG_NAMES.join("|")})\\b`);
const FLAG_VALUE = / (?!with\b|or\b|and\b|for\b|only\b|cannot\b|chooses\b)(?=\S)/;
const FLAGS = new RegExp(`${FLAG.source}(${FLAG_VALUE.source})?`, "g");

/** The reader's advice names the command line's flags; here it names the controls. */
const withControls = (text) =>
  text.replace(FLAGS, (_, flag, value) => {
    const label = labelOf(flag === "column" ? "columns" : flag.replace("-", "_"));
    return `“${label}”${value ? " = " : ""}`;
  });

export const nameOf = (column) => column.name ?? "series";

/** What an option calls it. */
export const calledName = (column) => (column.unit && column.variable) || nameOf(column);

/** The reader's notes that change what a result means. */
const warningsOf = (columns) =>
  [...new Set(columns.flatMap((column) => column.warnings ?? []))].map((text) =>
    element("p", { class: "warning" }, `Warning: ${text}`),
  );

/** The notes, without those already shown as warnings. */
const lesserNotes = (notes, columns) =>
  notes.filter((text) => !columns.some((column) => column.warnings?.some((warning) => text.endsWith(warning))));

/** With what was done to the values, such as Δ log cpi. */
export const testedName = (column, { log, diff }) => `${["", "Δ ", "Δ² "][diff]}${log ? "log " : ""}${nameOf(column)}`;

/** The series after logarithms and `diff` rounds of differences, for its plot. */
export function asTested(column, { log, diff }) {
  let values = log ? column.values.map(Math.log) : column.values;
  const labels = column.labels ?? values.map((_, index) => String(index + 1));
  const changes = (levels) => levels.slice(1).map((value, index) => value - levels[index]);
  for (let round = 0; round < diff; round++) values = changes(values);
  return { name: testedName(column, { log, diff }), values, labels: labels.slice(diff), lost: diff };
}

/** With many series, only the notes that they share; each result repeats its own. */
function notesOf(columns) {
  const notes = lesserNotes([...new Set(columns.flatMap((column) => column.notes))], columns);
  return notes.length <= MOST_NOTES ? notes : notes.filter((text) => columns.every(({ notes }) => notes.includes(text)));
}

function extentOf({ labels, values }) {
  return `${labels ? `${labels[0]} to ${labels.at(-1)}, ` : ""}T = ${values.length}`;
}

/** Checkboxes for `entries` of { key, name, about, checked }. `has` tells whether a key is ticked. */
function tickList(entries, changed) {
  const boxes = new Map(entries.map(({ key, checked }) => [key, element("input", { type: "checkbox", checked })]));
  const tickAll = (checked) => () => {
    for (const box of boxes.values()) box.checked = checked;
    changed();
  };
  const label = ({ key, name, about }) =>
    element("label", {}, boxes.get(key), element("span", {}, name, " ", element("small", {}, about)));
  const shortcuts = element("div", { class: "actions" }, button("All", tickAll(true)), button("None", tickAll(false)));
  return {
    nodes: [element("div", { class: "many" }, entries.map(label)), entries.length > 3 && shortcuts],
    has: (key) => boxes.get(key).checked,
  };
}

/** A panel is chosen by its variables and then its units; other data, a series at a time. */
function picker(columns, changed) {
  const [variables, units] = ["variable", "unit"].map((part) => Map.groupBy(columns, (column) => column[part]));
  if ([variables, units].some((groups) => groups.size < 2 || groups.has(undefined))) {
    const entry = (column) => ({ key: column, name: nameOf(column), about: extentOf(column), checked: true });
    return { ...tickList(columns.map(entry), changed), names: [...new Set(columns.map(nameOf))] };
  }
  const byVariable = tickList(
    [...variables].map(([key, own], index) => ({ key, name: key, about: `${own.length} units`, checked: index === 0 })),
    changed,
  );
  const longest = (own) => own.reduce((one, other) => (other.values.length > one.values.length ? other : one));
  const byUnit = tickList(
    [...units].map(([key, own]) => ({ key, name: key, about: extentOf(longest(own)), checked: true })),
    changed,
  );
  const group = (title, { nodes }) => element("fieldset", {}, element("legend", {}, title), nodes);
  return {
    nodes: [group("Variables", byVariable), group("Units", byUnit)],
    has: ({ variable, unit }) => byVariable.has(variable) && byUnit.has(unit),
    names: [...variables.keys()],
  };
}

function problemList(problems, advice) {
  const line = (text) => element("p", { class: "problem" }, withControls(text));
  const lines = problems.map(({ name, error }) => line(`${name} cannot be tested: ${error}`));
  const more = lines.splice(MOST_PROBLEMS);
  return [
    advice.length > 0 && line(`${problems.length} series cannot be tested. Give ${advice[0]}.`),
    lines,
    more.length > 0 && element("details", {}, element("summary", {}, `${more.length} more`), more),
  ];
}

/** One file goes as it is, and several as a form. */
function bodyOf(files) {
  if (files.length === 1) return files[0];
  const form = new FormData();
  for (const file of files) form.append("file", file);
  return form;
}

/**
 * Returns a function from the names that options give to the ticked columns and the named ones. `changed` hears of
 * changes that fire no event, and `found` of the names.
 */
export function startData(limits, changed, found) {
  const [source, pasted, upload] = ["data-source", "pasted", "upload"].map(byId);
  const pane = new Pane(byId("columns"), (problem) => showProblem(source, problem));
  let reading = Promise.resolve(false);
  let choose;

  function readerQuery() {
    return [...source.querySelectorAll("[name]")].flatMap(({ name, value }) =>
      value.split("\n").filter((line) => line.trim()).map((line) => [name, line.trim()]),
    );
  }

  async function fetchColumns(files, task) {
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    if (bytes > limits.max_body_bytes) {
      const [size, most] = [bytes, limits.max_body_bytes].map((count) => count.toLocaleString("en"));
      throw new Problem({ detail: `The data have ${size} bytes; this server takes at most ${most}.` });
    }
    try {
      const { series, ...rest } = await (await post("v1/series", readerQuery(), bodyOf(files), task)).json();
      const worded = ({ notes, warnings }) => ({ notes: notes.map(withControls), warnings: warnings?.map(withControls) });
      return { columns: series.map((column) => ({ ...column, ...worded(column) })), ...rest };
    } catch (failure) {
      if (failure instanceof Problem) failure.message = withControls(failure.message);
      throw failure;
    }
  }

  function checklist({ columns, problems = [], advice = [] }) {
    const { nodes, has, names } = picker(columns, changed);
    choose = (wanted) => {
      const isNamed = (column) => wanted.includes(calledName(column));
      const ticked = columns.filter((column) => has(column) && !isNamed(column));
      const units = new Set(ticked.map(({ unit }) => unit));
      return { ticked, named: columns.filter((column) => isNamed(column) && units.has(column.unit)) };
    };
    found(names);
    return element(
      "fieldset",
      {},
      element("legend", {}, "Series found"),
      warningsOf(columns),
      nodes,
      problemList(problems, advice),
      notesOf(columns).map((text) => note(text)),
    );
  }

  function read(delay) {
    clearProblems(source);
    const files = [...upload.files, ...(pasted.value.trim() ? [new Blob([pasted.value])] : [])];
    if (files.length === 0) pane.clear();
    reading = files.length > 0 && pane.load(async (task) => checklist(await fetchColumns(files, task)), { delay });
  }

  const fieldsOf = (options) => Object.entries(options).map(([name, option]) => field(name, option));
  byId("sample-fields").append(...fieldsOf(SAMPLE_OPTIONS));
  byId("reader-fields").append(...fieldsOf(READER_OPTIONS));
  source.addEventListener("input", ({ target }) => {
    // There is one source at a time.
    if (target === pasted) upload.value = "";
    if (target === upload) pasted.value = "";
    read(target === upload ? 0 : TYPING_PAUSE);
  });
  read(0); // data may have been given while the page was loading
  byId("example").addEventListener("click", () => {
    changed();
    reading = pane.load(async (task) => {
      pasted.value = await (await get("page/example.csv", {}, task)).text();
      upload.value = "";
      clearProblems(source);
      return checklist(await fetchColumns([new Blob([pasted.value])], task));
    });
  });

  return async (wanted) => {
    if (!(await reading)) throw new Problem({ detail: "First paste or upload data that can be read." });
    const chosen = choose(wanted);
    if (chosen.ticked.length === 0) throw new Problem({ detail: "Tick at least one series." });
    return chosen;
  };
}
