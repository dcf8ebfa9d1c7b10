// Buttons that copy or save text, and say how it went.

import { button, element } from "./dom.js";

/** Each action is a label and a function that resolves to what the user should be told. */
export function actions(list) {
  const outcome = element("span", { class: "outcome", role: "status" });
  const buttons = list.map(([label, act]) =>
    button(label, async () => {
      outcome.replaceChildren("Working…");
      outcome.replaceChildren(await act().catch((failure) => failure.message));
    }),
  );
  return element("div", { class: "actions" }, buttons, outcome);
}

export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied.";
  } catch {
    // Browsers keep the clipboard from pages served over plain HTTP.
    const focus = (event) => event.target.select();
    const box = element("textarea", { readonly: true, rows: 6, focus }, text);
    return element("label", {}, "The clipboard is not available. Copy from here:", box);
  }
}

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return `Saved as ${name}.`;
}
