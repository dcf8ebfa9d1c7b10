// How numbers and options read.

const MEANINGS = {
  trend: { n: "none", c: "constant", ct: "constant and trend", ctt: "quadratic trend" },
  case: { 1: "no constant", 2: "constant in the relation", 3: "free constant", 4: "trend in the relation", 5: "free trend" },
  errors: { fitted: "like this series' own", gaussian: "as in the tables" },
};

const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const labelOf = (name) => capitalised(name.replaceAll("_", " "));

export const choiceOf = (name, value) => (MEANINGS[name]?.[value] ? `${value}: ${MEANINGS[name][value]}` : value);

export const fixed = (value) => value.toFixed(4);

export const percent = (level) => `${Number((100 * level).toPrecision(6))}%`;

export const lengthOf = (nobs) => (nobs === "inf" ? "∞" : String(nobs));

/** An estimated wait, no more precise than it is. */
export function waitOf(seconds) {
  if (seconds < 1.5) return "about a second";
  const [unit, size] = seconds < 90 ? ["seconds", 1] : seconds < 5400 ? ["minutes", 60] : ["hours", 3600];
  return `about ${Number(Math.round(seconds / size).toPrecision(2)).toLocaleString("en")} ${unit}`;
}

export function pvalueOf(pvalue) {
  if (pvalue < 0.0001) return "< 0.0001";
  return pvalue > 0.9999 ? "> 0.9999" : fixed(pvalue);
}

/** The options that an answer was computed with, as the service resolved them. */
export function resolved(test, answer, without = []) {
  return Object.keys(test.options)
    .filter((name) => answer[name] != null && !without.includes(name))
    .map((name) => (name === "nobs" ? `T = ${answer.nobs}` : `${name} = ${answer[name]}`))
    .join(", ");
}

/** A note names the library's option and the command line's flag; here it is a control. */
export const inPageTerms = (text) => text.replace(/(\w+)="(\w+)" \(--[\w-]+ \w+\)/g, (_, name, value) => `${labelOf(name)}: ${value}`);
