// A list of jobs, each to be opened, with one download for those that are ticked.

import { errorPlace } from "../activity.js";
import { download, hasEnded } from "../api.js";
import { save } from "../artifacts.js";
import { button, el, fill, sentence } from "../dom.js";
import { count, fileSize, list } from "../format.js";
import { pressName } from "../profiles.js";
import { pressArtifact, pressFileName, titleOf } from "./orders.js";
import { MAX_ZIP_BYTES, zip } from "./zip.js";

const KINDS = { fusion: "Picture", mapping: "Picture", pdf: "PDF", preflight: "Preflight" };
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const isListed = ({ kind }) => kind in KINDS;

function verdictOf({ result: { verdict, findings = [], broken_limits = [] }, warnings }) {
  const ofSeverity = (severity) => new Set(findings.filter((each) => each.severity === severity).map(({ detail }) => detail)).size;
  const [errors, doubts] = [ofSeverity("error") + broken_limits.length, ofSeverity("warning") + warnings.length];
  if (verdict === "fail") return el("span", { class: "fail" }, `Not ready${errors ? `: ${count(errors, "error")}` : ""}`);
  return doubts ? el("span", { class: "doubt" }, count(doubts, "warning")) : el("span", { class: "pass" }, "Ready");
}

class Row {
  /** Its `job` is missing until the service has one. */
  outcome;
  tick = el("input", { type: "checkbox", disabled: "" });
  #about = el("small");
  #state = el("div", { class: "state" });
  #name;
  #ticksItself;

  constructor(outcome, ticksItself, onOpen) {
    this.outcome = outcome;
    this.#ticksItself = ticksItself;
    this.#name = button(titleOf(outcome), () => onOpen(this), { class: "link", disabled: "" });
    this.tick.ariaLabel = `Include ${titleOf(outcome)}`;
    this.element = el("li", {}, this.tick, el("div", {}, this.#name, this.#about), this.#state);
  }

  showProgress({ stage, fraction }) {
    fill(this.#state, el("progress", { max: 1, value: fraction, "aria-label": titleOf(this.outcome) }), el("small", {}, stage));
  }

  /** While it runs again, its old file is neither opened nor downloaded. */
  suspend() {
    Object.assign(this.tick, { checked: false, disabled: true });
    this.#name.disabled = true;
    this.#changed();
    this.showProgress({ stage: "waiting", fraction: 0 });
  }

  showError(message, retry) {
    this.#name.disabled = this.outcome.job?.status !== "succeeded";
    this.tick.disabled = !(this.outcome.job && pressArtifact(this.outcome.job));
    this.#changed();
    fill(this.#state, el("span", { class: "fail" }, sentence(message)), retry && button("Try again", retry, { class: "link" }));
  }

  show(outcome) {
    const { job } = (this.outcome = outcome);
    this.#about.textContent = [KINDS[job.kind], pressName(job), WHEN.format(new Date(job.created_at))].filter(Boolean).join(" · ");
    this.#name.disabled = job.status !== "succeeded";
    this.tick.disabled = !pressArtifact(job);
    // A file that has failed its checks, or has a defect, goes to the press only if someone ticks it.
    if (this.#ticksItself) this.tick.checked = !this.tick.disabled && job.result.verdict !== "fail" && !job.result.defects?.count;
    if (!hasEnded(job)) this.showProgress(job.progress);
    else if (job.status === "succeeded") fill(this.#state, verdictOf(job));
    else this.showError(job.error?.detail ?? "Cancelled.");
    this.#changed();
  }

  #changed() {
    this.tick.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

export class JobList {
  rows = [];
  #items = el("ul", { class: "jobs" });
  #all = el("input", { type: "checkbox" });
  #download;
  #options;
  #downloading = false;

  /** `summary` goes beside the title. With `ticksItself`, each sound press file is ticked as it comes. */
  constructor(title, summary, options) {
    const [errors, attempt] = errorPlace();
    this.#options = options;
    this.#download = button("", () => attempt(() => this.#downloadTicked()), { class: "primary" });
    this.#all.addEventListener("change", () => this.#ready.forEach(({ tick }) => (tick.checked = this.#all.checked)));
    this.element = el("section", { class: "card", "aria-label": title, onchange: () => this.#count() },
      el("div", { class: "row apart" }, el("h3", {}, title), summary),
      this.#items,
      el("div", { class: "row apart downloads" }, el("label", { class: "inline" }, this.#all, "All"), this.#download),
      errors,
    );
    this.#count();
  }

  /** The new row goes before the row `next`, or last. */
  add(outcome, next) {
    const row = new Row(outcome, this.#options.ticksItself, (opened) => {
      for (const each of this.rows) each.element.ariaCurrent = each === opened ? "true" : null;
      this.#options.onOpen(opened);
    });
    this.rows.splice(next ? this.rows.indexOf(next) : this.rows.length, 0, row);
    this.#items.insertBefore(row.element, next?.element ?? null);
    return row;
  }

  remove(row) {
    this.rows = this.rows.filter((each) => each !== row);
    row.element.remove();
    this.#count();
  }

  get #ready() {
    return this.rows.filter(({ tick }) => !tick.disabled);
  }

  get #ticked() {
    return this.#ready.filter(({ tick }) => tick.checked).map(({ outcome }) => outcome);
  }

  #count() {
    const [{ length }, ready] = [this.#ticked, this.#ready.length];
    Object.assign(this.#all, { checked: length > 0, indeterminate: length > 0 && length < ready });
    this.#download.parentElement.hidden = ready === 0;
    this.#download.disabled = length === 0;
    if (!this.#downloading) this.#download.textContent = length ? `Download ${count(length, "file")} as ZIP` : "Download as ZIP";
  }

  async #downloadTicked() {
    if (this.#downloading) return;
    const outcomes = this.#ticked;
    const bytes = outcomes.reduce((sum, { job }) => sum + job.artifacts[pressArtifact(job)].bytes, 0);
    if (bytes > MAX_ZIP_BYTES) throw new Error(`These files have ${fileSize(bytes)}, and one ZIP holds ${fileSize(MAX_ZIP_BYTES)}. Tick fewer.`);
    const [files, lost] = [[], []];
    this.#downloading = true;
    try {
      for (const [index, outcome] of outcomes.entries()) {
        this.#download.textContent = `Fetching ${index + 1} of ${outcomes.length}…`;
        await download(outcome.job, pressArtifact(outcome.job)).then(
          (blob) => files.push([pressFileName(outcome), blob]),
          ({ message }) => lost.push({ title: titleOf(outcome), message }),
        );
      }
      if (files.length) save(await zip(files), "press-files.zip");
    } finally {
      this.#downloading = false;
      this.#count();
    }
    if (lost.length) throw new Error(`The download lacks ${list(lost.map(({ title }) => title))}. ${lost[0].message}`);
  }
}
