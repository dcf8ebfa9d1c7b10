// Line plots in SVG. Text is placed by percentages and only lines are stretched, so any width will do.

import { element, shape } from "./dom.js";

const share = (value, [low, high]) => (value - low) / (high - low);

/** A range that holds every value, with a margin. */
export function padded(values) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = 0.05 * (high - low) || 0.1 * Math.abs(low) || 1;
  return [low - margin, high + margin];
}

/** Round numbers inside a range, as [value, label] pairs. */
export function ticks([low, high], most = 6) {
  const rough = (high - low) / most;
  const step = [1, 2, 5, 10].map((size) => size * 10 ** Math.floor(Math.log10(rough))).find((candidate) => candidate >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => {
    const value = Number(((first + index) * step).toPrecision(14));
    const label = Math.abs(value) >= 1e6 ? value.toExponential() : String(value);
    return [value, label.replace(/^-/, "−")];
  });
}

export class Plot {
  #axes = shape("g");
  #lines = shape("svg", { viewBox: "0 0 1000 1000", preserveAspectRatio: "none" });
  #labels = shape("g");

  constructor(xRange, yRange) {
    this.xRange = xRange;
    this.yRange = yRange;
  }

  /** Points are [x, y] pairs; `style` is a class name. */
  line(points, style) {
    this.#draw("polyline", points, style);
  }

  /** Fill between a curve and zero. */
  area(points, style) {
    this.#draw("polygon", [[points[0][0], 0], ...points, [points.at(-1)[0], 0]], style);
  }

  /** Fill the whole height between two values of x. */
  band(from, to, style) {
    const [low, high] = this.yRange;
    this.#draw("polygon", [[from, low], [from, high], [to, high], [to, low]], style);
  }

  vertical(x, style, label) {
    this.line(this.yRange.map((y) => [x, y]), style);
    const anchor = ["start", "middle", "end"][Math.min(2, Math.floor(3 * share(x, this.xRange)))];
    const place = { x: this.#across(x), y: 0, dy: "-0.5em", "text-anchor": anchor };
    if (label) this.#labels.append(shape("text", { ...place, class: "flag" }, label));
  }

  dot([x, y], style, tooltip) {
    const place = { cx: this.#across(x), cy: this.#down(y), r: 3.5 };
    this.#labels.append(shape("circle", { ...place, class: style }, shape("title", {}, tooltip)));
  }

  xAxis(marks) {
    this.#axes.append(shape("line", { class: "axis", x2: "100%", y1: "100%", y2: "100%" }));
    for (const [value, label] of marks) {
      const x = this.#across(value);
      this.#axes.append(
        shape("line", { class: "axis", x1: x, x2: x, y1: "100%", y2: "102%" }),
        shape("text", { x, y: "100%", dy: "1.5em", "text-anchor": "middle" }, label),
      );
    }
  }

  yAxis() {
    for (const [value, label] of ticks(this.yRange)) {
      const y = this.#down(value);
      this.#axes.append(
        shape("line", { class: "grid", x2: "100%", y1: y, y2: y }),
        shape("text", { y, dx: "-0.5em", dy: "0.35em", "text-anchor": "end" }, label),
      );
    }
  }

  /** `legend` holds [style, meaning] pairs. */
  figure(kind, description, legend) {
    const key = ([style, meaning]) => {
      const sample = shape("line", { class: style, x2: "100%", y1: "50%", y2: "50%" });
      return element("li", {}, shape("svg", { "aria-hidden": "true" }, sample), meaning);
    };
    const parts = [this.#axes, this.#lines, this.#labels];
    const drawing = shape("svg", { class: "plot", role: "img", "aria-label": description }, parts);
    return element(
      "figure",
      { class: kind },
      element("div", { class: "chart" }, drawing),
      element("ul", { class: "legend" }, legend.map(key)),
    );
  }

  #across(x) {
    return `${100 * share(x, this.xRange)}%`;
  }

  #down(y) {
    return `${100 - 100 * share(y, this.yRange)}%`;
  }

  #draw(tag, points, style) {
    const scaled = ([x, y]) => [share(x, this.xRange), 1 - share(y, this.yRange)].map((coordinate) => (1000 * coordinate).toFixed(1));
    this.#lines.append(shape(tag, { class: style, points: points.map(scaled).join(" ") }));
  }
}
