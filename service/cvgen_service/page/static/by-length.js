// How the critical values move with T. Only tabulated lengths are fetched, unless the user asks for more.

import { Problem } from "./api.js";
import { PLOTTED_LEVELS, styleOf } from "./density.js";
import { button, card, element, note } from "./dom.js";
import { fetchCriticalValues } from "./lookup-answer.js";
import { Plot, padded } from "./plot.js";
import { table } from "./table.js";
import { fixed, lengthOf, percent, resolved, waitOf } from "./wording.js";

const LENGTHS = [20, 30, 50, 100, 250, 500, 1000, "inf"];
const LEVELS = PLOTTED_LEVELS.toReversed();

const sizeOf = (nobs) => (nobs === "inf" ? Infinity : nobs);

const rowOf = (answer) => [lengthOf(answer.nobs), ...LEVELS.map((level) => fixed(answer.critical_values[level]))];

/** `asked` is the answer at the user's own T. */
export function showByLength(pane, test, options, asked) {
  // A known break keeps its place in the sample as T changes.
  const moved = typeof asked.break_at === "number" ? { break_fraction: (asked.break_at / asked.nobs).toFixed(4) } : null;
  const { break_at, ...undated } = options;
  const held = moved ? { ...undated, ...moved } : options;

  async function work(task, toSimulate) {
    const found = [asked];
    const [untabulated, offered, refused] = [[], [], []];
    let seconds = 0;
    for (const nobs of LENGTHS.filter((length) => length !== asked.nobs)) {
      try {
        found.push(await fetchCriticalValues({ ...held, nobs, simulate: toSimulate.includes(nobs) }, task));
      } catch (failure) {
        if (!(failure instanceof Problem && failure.field)) throw failure;
        if (failure.untabulated) untabulated.push(lengthOf(nobs));
        else refused.push(`T = ${lengthOf(nobs)} is left out: ${failure.message}.`);
        if (failure.canSimulate) {
          offered.push(nobs);
          seconds += failure.seconds;
        }
      }
    }
    found.sort((a, b) => sizeOf(a.nobs) - sizeOf(b.nobs));
    const fixedOptions = resolved(test, { ...asked, break_at: null, ...held }, ["nobs", ...varying(found)]);
    const content = {
      title: `${test.title}: critical values (${fixedOptions})`,
      header: ["T", ...LEVELS.map(percent)],
      rows: found.map(rowOf),
      marked: found.indexOf(asked),
    };
    return card(
      element("h2", {}, "How the critical values move with T"),
      note(fixedOptions),
      element("div", { class: "pair" }, lengthFigure(found, asked), table(content)),
      refused.map((reason) => note(reason)),
      untabulated.length > 0 && note(`Not in the tables: T = ${untabulated.join(", ")}.`),
      offered.length > 0 && [
        note(`Simulating T = ${offered.map(lengthOf).join(", ")} takes ${waitOf(seconds)}.`),
        button("Simulate these lengths", () => load(offered)),
      ],
    );
  }

  /** Options that the service works out from T, unless the user gave them. */
  function varying(found) {
    const differs = (name) => found.some((answer) => answer[name] !== asked[name]);
    return Object.keys(test.options).filter((name) => !(name in held) && differs(name));
  }

  const cancelled = () => button("Show the lengths that are ready", () => load([]));
  const load = (toSimulate) => pane.load((task) => work(task, toSimulate), { cancelled });
  load([]);
}

/** T is on a logarithmic scale, with the limit set apart at the right. */
function lengthFigure(found, asked) {
  const longest = Math.max(1000, ...found.map(({ nobs }) => nobs).filter(Number.isFinite));
  const place = (nobs) => Math.log(nobs === "inf" ? 3 * longest : nobs);
  const values = found.flatMap((answer) => LEVELS.map((level) => answer.critical_values[level]));
  const plot = new Plot(padded([...LENGTHS, asked.nobs].map(place)), padded(values));
  plot.yAxis();
  plot.xAxis([20, 50, 100, 250, 1000, "inf"].map((nobs) => [place(nobs), lengthOf(nobs)]));
  plot.vertical(place(asked.nobs), "guide", `T = ${lengthOf(asked.nobs)}`);
  for (const level of LEVELS) {
    const points = found.map((answer) => [place(answer.nobs), answer.critical_values[level]]);
    plot.line(points, `curve ${styleOf(level)}`);
    points.forEach((point, index) => {
      plot.dot(point, styleOf(level), `T = ${lengthOf(found[index].nobs)}: ${fixed(point[1])}`);
    });
  }
  const legend = LEVELS.map((level) => [`curve ${styleOf(level)}`, percent(level)]);
  return plot.figure("against-length", "Critical values against T; the table has the same figures", legend);
}
