// A table of formatted cells, with buttons that copy it.

import { actions, copy } from "./actions.js";
import { element } from "./dom.js";
import { asCsv, asLatex } from "./exports.js";

/** `content` has a title, a header and rows; `words` sets it flush left, and `marked` is a row's index. */
export function table(content) {
  const { title, header, rows, words, marked } = content;
  const line = ([first, ...others], index) =>
    element(
      "tr",
      { class: index === marked && "marked" },
      element("th", { scope: "row" }, first),
      others.map((cell) => element("td", {}, cell)),
    );
  const grid = element(
    "table",
    { class: words && "words", "aria-label": title },
    element("thead", {}, element("tr", {}, header.map((cell) => element("th", { scope: "col" }, cell)))),
    element("tbody", {}, rows.map(line)),
  );
  return element(
    "div",
    { class: "exhibit" },
    element("div", { class: "scroll" }, grid),
    actions([
      ["Copy as LaTeX", () => copy(asLatex(content))],
      ["Copy as CSV", () => copy(asCsv(content))],
    ]),
  );
}
