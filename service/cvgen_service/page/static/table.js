// Tables of formatted cells.

import { actions, copy } from "./actions.js";
import { element } from "./dom.js";
import { asCsv, asLatex } from "./exports.js";

/** `numeric` says which columns are set flush right, by default all but the first. `marked` is a row's index. */
export function grid({ title, header, rows, numeric = header.map((_, column) => column > 0), marked }) {
  const cell = (tag, scope) => (text, column) => element(tag, { scope, class: numeric[column] && "number" }, text);
  const line = (cells, index) =>
    element("tr", { class: index === marked && "marked" }, cells.map((text, column) => (column ? cell("td") : cell("th", "row"))(text, column)));
  const head = element("thead", {}, element("tr", {}, header.map(cell("th", "col"))));
  const wordy = header.length > 4 && !numeric.at(-1);
  const whole = element("table", { "aria-label": title, class: wordy && "wordy" }, head, element("tbody", {}, rows.map(line)));
  whole.style.setProperty("--leading-columns", header.length - 1);
  return element("div", { class: "scroll", tabindex: -1 }, whole);
}

/** A look-up's table, with buttons that copy it. */
export function table(content) {
  const buttons = actions([
    ["Copy as LaTeX", () => copy(asLatex(content))],
    ["Copy as CSV", () => copy(asCsv(content))],
  ]);
  return element("div", { class: "exhibit" }, grid(content), buttons);
}
