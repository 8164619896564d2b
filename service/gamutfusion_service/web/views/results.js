// The place where a view shows one job's result.

import { bringForward } from "../activity.js";
import { el, fill, hint, part } from "../dom.js";
import { comparisonsOf, orderOf, viewOf } from "../jobs/orders.js";
import { errorNote } from "../messages.js";
import { profileById } from "../profiles.js";
import { orderResult } from "./order-result.js";
import { pictureResult } from "./picture-result.js";

/** Resolves with null if the dialog is closed. */
const chooseFile = () =>
  new Promise((resolve) => {
    const input = el("input", { type: "file", onchange: () => resolve(input.files[0]), oncancel: () => resolve(null) });
    input.click();
  });

export class Results {
  #work;
  #latest = 0;

  constructor(view) {
    this.#work = part(view, "work");
  }

  /** Whether the focus is here, or nowhere. */
  get hasFocus() {
    return document.activeElement === document.body || this.#work.contains(document.activeElement);
  }

  /** `run` is given the job's order with any changes that the operator asks for. */
  async show(job, run, takesFocus = true) {
    const turn = ++this.#latest;
    const { comparisonError, ...order } = orderOf(job);
    // A profile that came with its job was not kept.
    const again = profileById(order.profile) && (async ({ options, ...changes }) => {
      // The service does not give a job's input back, and a browser forgets its files on a reload.
      const file = order.file ?? (await chooseFile());
      if (file) run({ ...order, ...changes, file, options: { ...order.options, ...options } });
    });
    this.#work.inert = true;
    // The result can do without its comparisons.
    const plain = job.kind === "fusion" ? await comparisonsOf(job).catch(() => []) : [];
    if (turn !== this.#latest) return;
    this.#replace(viewOf(job) === "order" ? orderResult(job, again) : pictureResult(job, plain, again));
    if (again && !order.file) this.#work.querySelector(".title").append(hint("Running this job again asks for its file."));
    if (takesFocus) bringForward(this.#work);
  }

  /** It takes the focus, since the control that had that may be gone. */
  say(text) {
    this.#replace(el("div", { class: "empty", tabindex: -1 }, el("p", {}, text)));
    this.#work.firstChild.focus({ preventScroll: true });
  }

  showError(message) {
    this.#replace(el("div", { role: "alert" }, errorNote(message)));
  }

  #replace(content) {
    this.#latest++;
    fill(this.#work, content).inert = false;
  }
}
