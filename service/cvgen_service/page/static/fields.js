// Form fields made from the service's list of tests, and refusals shown beside them.

import { element } from "./dom.js";
import { choiceOf, labelOf } from "./wording.js";

let count = 0;

/** `choices` are [value, text] pairs and make a menu; `suggestions` are offered but not enforced. */
export function field(name, { label = labelOf(name), help = "", onlyWith, choices, suggestions, placeholder, lines, value = "" }) {
  const id = `field-${++count}`;
  const shared = { id, name, "aria-describedby": `${id}-help` };
  let control;
  if (choices) {
    // A value from a link is kept even if it is wrong, for the service to refuse.
    const known = value === "" || choices.some(([choice]) => choice === value);
    const options = known ? choices : [...choices, [value, value]];
    control = element("select", shared, options.map(([choice, text]) => new Option(text, choice, false, choice === value)));
  } else {
    const plain = { placeholder, spellcheck: "false", autocapitalize: "off" };
    const kind = lines ? { rows: lines } : { list: suggestions && `${id}-list` };
    control = element(lines ? "textarea" : "input", { ...shared, ...plain, ...kind });
    control.value = value;
  }
  return element(
    "div",
    { class: "field", "data-only-with": onlyWith && JSON.stringify(onlyWith) },
    element("label", { for: id }, label),
    control,
    suggestions && element("datalist", { id: `${id}-list` }, suggestions.map((choice) => new Option(choice))),
    element("small", { id: `${id}-help` }, help),
  );
}

/** A field for an option as the service describes it. An empty one is not sent, and shows its default. */
export function optionField(name, option, fallback, value) {
  const shown = String(fallback ?? "");
  // A default that depends on other options is left to the service.
  const automatic = option.only_with || shown === "" ? [["", "default"]] : [];
  return field(name, {
    label: option.label,
    help: option.help,
    onlyWith: option.only_with,
    choices: option.choices && [...automatic, ...option.choices.map((choice) => [choice, choiceOf(name, choice)])],
    suggestions: name === "frequency" ? ["1", "2", "3", "1-2", "1-3", ...option.words] : option.words,
    placeholder: shown,
    value: value ?? (option.choices && !automatic.length ? shown : ""),
  });
}

export function optionFields(test, values, { onSeries }) {
  return Object.entries(test.options)
    .filter(([name]) => !(onSeries && (name === "nobs" || test.lookup_only.includes(name))))
    .map(([name, option]) => optionField(name, option, onSeries ? option.series_default : option.default, values[name]));
}

/** Those of `values` that also make sense for another test. */
export function carriedOver(values, test) {
  const fits = (name, value) => {
    if (name === "lags") return test.lag_rules.includes(value) || (/^\d+$/.test(value) && test.lag_rules.length > 0);
    if (name === "trend") return test.trends.includes(value);
    return ["nobs", "frequency"].includes(name) && name in test.options;
  };
  return Object.fromEntries(Object.entries(values).filter(([name, value]) => fits(name, value)));
}

export const testChoices = (tests) => tests.map((test) => [test.id, test.title]);

export const hypothesis = (test) => `Null: ${test.null_hypothesis}. Rejects for ${test.tail} values.`;

const controlsOf = (container) => [...container.querySelectorAll("[name]")];

const controlNamed = (container, name) => controlsOf(container).find((control) => control.name === name);

/**
 * A minus sign copied from a paper becomes a plain one, and a decimal comma a point. In an option, 20,000
 * more likely means thousands, so it is left for the service to refuse; a break's date may be any label.
 */
function asSent(name, typed) {
  const text = typed.trim().replace(/[−–]/g, "-");
  const doubtful = name === "break_at" || (name !== "statistic" && /^[1-9]\d{0,2},\d{3}$/.test(text));
  return !doubtful && /^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(text) ? text.replace(",", ".") : text;
}

/** The filled-in fields. */
export function valuesOf(container) {
  const entries = controlsOf(container).map(({ name, value }) => [name, asSent(name, value)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}

export function hideIdleFields(container) {
  for (const holder of container.querySelectorAll("[data-only-with]")) {
    const { name, words } = JSON.parse(holder.dataset.onlyWith);
    const [dependant, rule] = [holder.querySelector("[name]"), controlNamed(container, name)];
    const wanted = words.includes((rule.value.trim() || rule.placeholder || "").toLowerCase()) || dependant.value !== "";
    holder.hidden = !wanted && dependant !== document.activeElement;
  }
}

/** Whether the container has the field that the problem names. */
export function showProblem(container, problem) {
  const control = controlNamed(container, problem.field);
  if (!control) return false;
  const id = `${control.id}-problem`;
  control.after(element("p", { id, class: "problem", role: "alert" }, problem.message));
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-errormessage", id);
  control.parentElement.hidden = false;
  control.closest("details")?.setAttribute("open", "");
  return true;
}

export function clearProblems(container) {
  for (const control of container.querySelectorAll("[aria-invalid]")) {
    control.parentElement.querySelector(".problem").remove();
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
}

export function focusProblem(container) {
  container.querySelector("[aria-invalid]")?.focus();
}
