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
      ["Save for Word", saving("docx", "docx")],
      ["Save HTML", async () => save(page, "report.html")],
      ["Save Markdown", saving("markdown", "md")],
      ["Save JSON", saving("json", "json")],
    ]),
    framed(await page.text(), task.signal),
  );
}

/**
 * The frame shares the page's origin so that the page can size and style it. It also inherits the page's
 * policy, which forbids a style element, so the report's styles are moved into a constructed sheet.
 */
function framed(html, signal) {
  const [styleElement, styles] = html.match(/<style>(.*?)<\/style>/s);
  const src = URL.createObjectURL(new Blob([html.replace(styleElement, "")], { type: "text/html" }));
  const frame = element("iframe", { title: "Report", sandbox: "allow-same-origin", src, height: 0 });
  const watcher = new ResizeObserver(([{ target }]) => {
    requestAnimationFrame(() => (frame.height = Math.ceil(target.getBoundingClientRect().height)));
  });
  frame.addEventListener("load", () => {
    const sheet = new frame.contentWindow.CSSStyleSheet();
    sheet.replaceSync(styles);
    frame.contentDocument.adoptedStyleSheets = [sheet];
    frame.height = frame.contentDocument.documentElement.scrollHeight;
    watcher.observe(frame.contentDocument.documentElement);
  });
  signal.addEventListener("abort", () => {
    watcher.disconnect();
    URL.revokeObjectURL(src);
  });
  return frame;
}
