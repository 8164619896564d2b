// One file in a list of jobs: its tick, its name and settings, and its progress or its state.

import { hasEnded, progressOf } from "../api.js";
import { button, el, fill } from "../dom.js";
import { sentence } from "../messages.js";
import { pressArtifact, reasonsOf, settingsOf, stateOf, STATES, titleOf } from "./summary.js";

const KINDS = { fusion: "Picture", mapping: "Picture", pdf: "Order", preflight: "Check only" };
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** It sends `change` when its state or its tick changes. */
export class Row {
  /** The last job of this file that there is to show, if any. */
  job = null;
  /** A key of `STATES`, or "running" or "failed". */
  state = "running";
  tick = el("input", { type: "checkbox", disabled: "" });
  #about = el("small");
  #status = el("div", { class: "state" });
  #name;
  #wasUnticked = false;
  #replacedNote = el("small", { class: "doubt", hidden: "" }, "A later run has this name, and is downloaded in its place.");

  constructor(title, onOpen) {
    this.#name = button(title, () => onOpen(this), { class: "link", disabled: "" });
    this.tick.ariaLabel = `Include ${title}`;
    this.tick.addEventListener("change", () => this.choose(this.tick.checked));
    this.element = el("li", {}, this.tick, el("div", {}, this.#name, this.#about, this.#replacedNote), this.#status);
  }

  /** The operator's own choice. A row that was unticked stays so. */
  choose(isTicked) {
    this.tick.checked = isTicked && !this.tick.disabled;
    this.#wasUnticked = !isTicked;
  }

  /** Only a file that is ready goes to the press without someone ticking it. */
  tickIfReady() {
    this.tick.checked = this.state === "ready" && !this.tick.disabled && !this.#wasUnticked && !this.isReplaced;
    this.#changed();
  }

  get isReplaced() {
    return !this.#replacedNote.hidden;
  }

  set isReplaced(isReplaced) {
    if (isReplaced === this.isReplaced) return;
    this.#replacedNote.hidden = !isReplaced;
    this.tickIfReady();
  }

  /** While it runs again, its old file is neither opened nor downloaded. */
  showProgress({ stage, fraction }) {
    fill(this.#status, el("progress", { max: 1, value: fraction, "aria-label": this.#name.textContent }), el("small", {}, stage));
    if (this.state !== "running") this.#setState("running");
  }

  /** A run that fails leaves the job before it as it was. */
  showError(message, retry) {
    const isKept = this.job?.status === "succeeded";
    if (isKept) this.show(this.job);
    else fill(this.#status);
    const text = isKept ? `${message} The file from the run before is kept.` : message;
    this.#status.append(el("span", { class: "fail" }, sentence(text)), retry ? button("Try again", retry, { class: "link" }) : "");
    if (!isKept) this.#setState("failed");
  }

  show(job) {
    this.job = job;
    this.#name.textContent = titleOf(job);
    this.#about.textContent = [KINDS[job.kind], ...settingsOf(job), WHEN.format(new Date(job.created_at))].join(" · ");
    if (!hasEnded(job)) return this.showProgress(progressOf(job));
    if (job.status !== "succeeded") return this.showError(job.error?.detail ?? "Cancelled.");
    const { label, style } = STATES[stateOf(job)];
    fill(this.#status, el("span", { class: style }, label), el("small", {}, reasonsOf(job).join(", ")));
    this.#setState(stateOf(job));
  }

  #setState(state) {
    this.state = state;
    this.#name.disabled = !(state in STATES);
    this.tick.disabled = !(state in STATES && pressArtifact(this.job));
    if (this.tick.disabled) this.tick.checked = false;
    this.#changed();
  }

  #changed() {
    this.element.dispatchEvent(new Event("change", { bubbles: true }));
  }
}
