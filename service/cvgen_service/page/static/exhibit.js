// An answer's tables as the service describes them. The service also writes every export, so all agree.

import { actions, copy, save } from "./actions.js";
import { post } from "./api.js";
import { element, note } from "./dom.js";
import { grid } from "./table.js";
import { inPageTerms } from "./wording.js";

const shown = (table) => [grid(table), table.notes.map((text) => note(text))];

/** A lone statistic is among the facts, where it reads better than as a table of one row. */
export const mainTable = ({ tables, facts }) => !facts.some((fact) => fact.in_table) && shown(tables[0]);

export const warningsIn = ({ notes }) =>
  notes.filter(({ warns }) => warns).map(({ text }) => element("p", { class: "warning" }, `Warning: ${inPageTerms(text)}`));

export const factList = ({ facts }) =>
  facts.length > 0 &&
  element("dl", { class: "facts" }, facts.map(({ label, value }) => [element("dt", {}, label), element("dd", {}, value)]));

/** The further tables, the notes, and the method for a paper. */
export function details({ tables, notes, method, references }) {
  const folded = (title, open, ...content) => element("details", { open }, element("summary", {}, title), content);
  return [
    tables.slice(1).map((table, index) => folded(table.title || "Tests", index === 0 && table.rows.length <= 15, shown(table))),
    notes.filter(({ warns }) => !warns).map(({ text }) => note(inPageTerms(text))),
    method &&
      folded(
        "Method, for a paper",
        false,
        element("p", { class: "method" }, method),
        references.map((text) => note(text)),
        actions([["Copy the method", () => copy([method, ...references].join("\n"))]]),
      ),
  ];
}

/** Draws are seeded, so the same request gives the numbers that are on the screen. */
export function exportButtons(path, body, task) {
  const written = (format) => post(path, {}, { ...body, format }, task);
  const copying = (format) => async () => copy(await (await written(format)).text());
  return actions([
    ["Copy as LaTeX", copying("latex")],
    ["Copy as CSV", copying("csv")],
    ["Copy as Markdown", copying("markdown")],
    ["Save for Word", async () => save(await (await written("docx")).blob(), "cvgen.docx")],
  ]);
}

/** Several answers' main tables as one, under the series' names. */
export function summaryOf(names, exhibits) {
  const tables = exhibits.map((exhibit) => exhibit.tables[0]);
  const columns = new Map(tables.flatMap(({ keys, header, numeric }) => keys.map((key, at) => [key, [header[at], numeric[at]]])));
  const rows = tables.flatMap(({ keys, rows }, index) =>
    rows.map((row) => [names[index], ...[...columns.keys()].map((key) => row[keys.indexOf(key)] ?? "")]),
  );
  const [header, numeric] = [["series", false], ...columns.values()].reduce(
    ([headings, sides], [heading, right]) => [[...headings, heading], [...sides, right]],
    [[], []],
  );
  // The test's name would be the same in every row.
  const kept = header.map((heading, at) => rows.some((row) => row[at]) && !(heading === "test" && rows.length === names.length));
  const only = (line) => line.filter((_, at) => kept[at]);
  return grid({ title: "Summary", header: only(header), numeric: only(numeric), rows: rows.map(only) });
}
