// Form fields made from the service's list of tests, and refusals shown beside them.

import { element } from "./dom.js";
import { choiceOf, labelOf } from "./wording.js";

let count = 0;

// These change an answer most. Required options are shown too, and the rest are folded away.
const MAIN_OPTIONS = ["trend", "case", "lags", "frequency", "break_in", "period", "drift", "errors"];

/**
 * `choices` are [value, text] pairs and make a menu, as do `groups` of them. `suggestions` are offered but not
 * enforced. A `list` keeps its commas.
 */
export function field(name, { label = labelOf(name), help = "", onlyWith, choices, groups, suggestions, placeholder, lines, list, value = "" }) {
  const id = `field-${++count}`;
  const shared = { id, name, "aria-describedby": `${id}-help` };
  let control;
  if (choices || groups) {
    const offered = (pairs) => pairs.map(([choice, text]) => new Option(text, choice, false, choice === value));
    // A value from a link is kept even if it is wrong, for the service to refuse.
    const known = value === "" || (choices ?? groups.flatMap((group) => group.choices)).some(([choice]) => choice === value);
    const grouped = groups?.map((group) => element("optgroup", { label: group.label, "data-topic": group.topic }, offered(group.choices)));
    control = element("select", shared, grouped ?? offered(choices), !known && offered([[value, value]]));
  } else {
    const plain = { placeholder, spellcheck: "false", autocapitalize: "off", "data-list": list };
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
function optionField(name, option, fallback, value) {
  const shown = String(fallback ?? "");
  const choices = name === "case" ? ["1", "2", "3", "4", "5"] : option.choices;
  // A default that depends on other options is left to the service.
  const automatic = option.only_with || shown === "" ? [["", "default"]] : [];
  return field(name, {
    label: option.label,
    help: name === "case" ? "" : option.help,
    onlyWith: option.only_with,
    choices: choices && [...automatic, ...choices.map((choice) => [choice, choiceOf(name, choice)])],
    suggestions: name === "frequency" ? ["1", "2", "3", "1-2", "1-3", ...option.words] : option.words,
    placeholder: shown,
    list: option.takes_list,
    value: value ?? (choices && !automatic.length ? shown : ""),
  });
}

/** An option that names some of the data's columns. `offerNames` gives it a checkbox for each. */
const namesField = (name, { label, help }) =>
  element("fieldset", { "data-names": name }, element("legend", {}, label), element("div", { class: "many" }), element("small", {}, `${help.split(":")[0]}.`));

export function offerNames(container, names) {
  const ticked = namesIn(container);
  for (const { dataset, children } of container.querySelectorAll("[data-names]")) {
    const box = (value) => element("input", { type: "checkbox", value, checked: ticked[dataset.names]?.includes(value) ?? false });
    children[1].replaceChildren(...names.map((name) => element("label", {}, box(name), name)));
  }
}

export function namesIn(container) {
  const ticked = (holder) => [...holder.querySelectorAll(":checked")].map((box) => box.value);
  const lists = [...container.querySelectorAll("[data-names]")].map((holder) => [holder.dataset.names, ticked(holder)]);
  return Object.fromEntries(lists.filter(([, names]) => names.length > 0));
}

/** For [name, option] pairs: the main ones and any that have a value, and then a fold with the rest. */
export function optionFields(options, values, { onSeries }) {
  const made = ([name, option]) =>
    onSeries && option.names_series
      ? namesField(name, option)
      : optionField(name, option, onSeries && "series_default" in option ? option.series_default : option.default, values[name]);
  const isMain = ([name, option]) =>
    (MAIN_OPTIONS.includes(name) && !(onSeries && name === "drift")) || name in values || (onSeries ? option.series_required : option.required);
  const [main, rest] = [options.filter(isMain), options.filter((entry) => !isMain(entry))];
  main.sort(([one], [other]) => (one === "errors") - (other === "errors"));
  const fold = element("details", {}, element("summary", {}, "More options"), element("div", { class: "fields" }, rest.map(made)));
  return [...main.map(made), ...(rest.length > 0 ? [fold] : [])];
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

export const hypothesis = (test) => `Null: ${test.null_hypothesis}. Rejects for ${test.tail} values.`;

const controlsOf = (container) => [...container.querySelectorAll("[name]")];

const controlNamed = (container, name) => controlsOf(container).find((control) => control.name === name);

/**
 * A minus sign copied from a paper becomes a plain one, and a decimal comma a point. In an option, 20,000
 * more likely means thousands, so it is left for the service to refuse; a break's date may be any label.
 */
function asSent({ name, value, dataset }) {
  const text = value.trim().replace(/[−–]/g, "-");
  const doubtful = name === "break_at" || "list" in dataset || (name !== "statistic" && /^[1-9]\d{0,2},\d{3}$/.test(text));
  return !doubtful && /^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(text) ? text.replace(",", ".") : text;
}

/** The filled-in fields. */
export function valuesOf(container) {
  const entries = controlsOf(container).map((control) => [control.name, asSent(control)]);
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
