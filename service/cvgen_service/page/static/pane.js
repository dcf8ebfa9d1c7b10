// A part of the page that shows the answer to the newest inputs, or nothing.

import { Problem, cancel, pause } from "./api.js";
import { announce, button, element, note } from "./dom.js";
import { waitOf } from "./wording.js";

export class Pane {
  #controller = new AbortController();

  /** `place` puts a Problem beside its field, and says whether it found one. */
  constructor(node, place = () => false) {
    this.node = node;
    this.place = place;
  }

  /** Remove the answer, and abandon any that is on its way. */
  clear(...content) {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#show(content);
  }

  /**
   * Show what `work` returns, unless the pane is cleared first. Resolves to whether it was shown.
   * If the user cancels a job, `cancelled` is called, and what it returns is shown under the notice.
   */
  async load(work, { delay = 0, cancelled = () => null } = {}) {
    const height = this.node.offsetHeight;
    const bar = element("progress", { "aria-label": "Progress" });
    const step = note("Working…");
    let current;
    const stop = button("Cancel", () => this.#cancel(current, cancelled));
    stop.hidden = true;
    this.clear(element("div", { class: "card waiting" }, bar, step, stop));
    this.node.setAttribute("aria-busy", "true");
    this.node.style.minHeight = `${height}px`; // so that the page does not jump meanwhile
    const { signal } = this.#controller;
    const progress = (job) => {
      current = job;
      bar.value = job.progress;
      stop.hidden = false;
      const whole = job.estimated_seconds ? ` The work takes ${waitOf(job.estimated_seconds)}.` : "";
      step.textContent = `${Math.round(100 * job.progress)}%: ${job.step}.${whole}`;
    };
    try {
      await pause(delay, signal);
      const content = await work({ signal, progress });
      signal.throwIfAborted();
      this.#show([content]);
      return true;
    } catch (failure) {
      if (!signal.aborted) this.#fail(failure);
      return false;
    }
  }

  /** Scroll to the pane if it starts off the screen, as it does under the form on a phone. */
  reveal() {
    const { top } = this.node.getBoundingClientRect();
    if (top < 0 || top > 0.75 * innerHeight) this.node.scrollIntoView();
  }

  async #cancel(job, cancelled) {
    this.clear(element("p", { class: "notice" }, "Cancelled."), cancelled());
    announce("Cancelled.");
    const { signal } = this.#controller;
    await cancel(job).catch((failure) => signal.aborted || this.#fail(failure));
  }

  #fail(failure) {
    const refused = failure instanceof Problem;
    if (refused && this.place(failure)) {
      this.#show([element("p", { class: "notice" }, "Correct the marked field to get an answer.")]);
    } else {
      this.#show([element("p", { class: "notice problem", role: "alert" }, failure.message)]);
    }
    if (!refused) reportError(failure);
  }

  #show(content) {
    const heldFocus = this.node.contains(document.activeElement);
    this.node.replaceChildren(...content.flat(Infinity).filter(Boolean));
    this.node.removeAttribute("aria-busy");
    this.node.style.minHeight = "";
    if (heldFocus) {
      // A button that replaced itself would otherwise send the keyboard back to the top.
      this.node.tabIndex = -1;
      this.node.focus({ preventScroll: true });
    }
  }
}
