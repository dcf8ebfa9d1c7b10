// The full report, as the service renders it, in a frame that can run nothing.

import { actions, copy, save } from "./actions.js";
import { post } from "./api.js";
import { announce, card, element } from "./dom.js";

export async function runReport(series, given, task) {
  const rendered = async (format) => (await post("v1/report", { format }, { series, ...given }, task)).blob();
  const page = await rendered("html");
  const copying = (format) => async () => copy(await (await rendered(format)).text());
  const saving = (format, extension) => async () => save(await rendered(format), `report.${extension}`);
  announce("The report is ready.");
  return card(
    actions([
      ["Copy as LaTeX", copying("latex")],
      ["Copy as CSV", copying("csv")],
      ["Save HTML", async () => save(page, "report.html")],
      ["Save Markdown", saving("markdown", "md")],
      ["Save JSON", saving("json", "json")],
    ]),
    framed(page, task.signal),
  );
}

/** The frame shares the page's origin only so that it can be made as tall as its content. */
function framed(page, signal) {
  const src = URL.createObjectURL(page);
  const frame = element("iframe", { title: "Report", sandbox: "allow-same-origin", src });
  const watcher = new ResizeObserver(([{ target }]) => {
    requestAnimationFrame(() => (frame.height = Math.ceil(target.getBoundingClientRect().height)));
  });
  frame.addEventListener("load", () => watcher.observe(frame.contentDocument.documentElement));
  signal.addEventListener("abort", () => {
    watcher.disconnect();
    URL.revokeObjectURL(src);
  });
  return frame;
}
