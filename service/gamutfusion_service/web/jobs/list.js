// A list of jobs, each to be opened, with one download for the ticked press files and one for the reports.

import { errorPlace } from "../activity.js";
import { download } from "../api.js";
import { save } from "../artifacts.js";
import { button, el } from "../dom.js";
import { count, fileSize, list } from "../format.js";
import { Row } from "./row.js";
import { fileNameOf, pressArtifact, STATES, titleOf } from "./summary.js";
import { MAX_ZIP_BYTES, zip } from "./zip.js";

const GROUPS = { ...STATES, failed: { label: "Failed", style: "fail" }, running: { label: "In progress", style: "" } };

export class JobList {
  rows = [];
  #groups;
  #all = el("input", { type: "checkbox" });
  #pressFiles;
  #reports;
  #status = el("small", { role: "status" });
  #downloads;
  #onOpen;
  #byState;
  #isDownloading = false;

  /** `summary` goes beside the title. With `byState`, the rows stand under their states. */
  constructor(title, summary, { onOpen, byState = false }) {
    const [errors, attempt] = errorPlace();
    [this.#onOpen, this.#byState] = [onOpen, byState];
    this.#groups = Object.entries(byState ? GROUPS : { all: {} }).map(([state, { label, style }]) => (
      { state, label, heading: el("h4", { class: style ?? "", hidden: "" }), items: el("ul", { "aria-label": label ?? title }) }
    ));
    this.#pressFiles = button("", () => attempt(() => this.#download(this.#ticked, pressArtifact, "press-files.zip")), { class: "primary" });
    this.#reports = button("", () => attempt(() => this.#download(this.#reported, () => "report.pdf", "reports.zip")));
    this.#all.addEventListener("change", () => this.rows.forEach((row) => row.choose(this.#all.checked && !row.isReplaced)));
    this.#downloads = el("div", { class: "row apart" },
      el("label", { class: "inline" }, this.#all, "All"),
      el("div", { class: "row" }, this.#status, this.#reports, this.#pressFiles),
    );
    this.element = el("section", { class: "card", tabindex: -1, "aria-label": title, onchange: () => this.#update() },
      el("div", { class: "row apart" }, el("h3", {}, title), summary),
      el("div", { class: "jobs" }, this.#groups.map(({ heading, items }) => [heading, items])),
      this.#downloads,
      errors,
    );
    this.#update();
  }

  add(title, index = this.rows.length) {
    const row = new Row(title, this.#onOpen);
    this.rows.splice(index, 0, row);
    this.#update();
    return row;
  }

  remove(row) {
    this.rows = this.rows.filter((each) => each !== row);
    row.element.remove();
    this.#update();
  }

  /** Mark the row whose result is on show. */
  set current(row) {
    for (const each of this.rows) each.element.ariaCurrent = each === row ? "true" : null;
  }

  get #ticked() {
    return this.rows.filter(({ tick }) => tick.checked).map(({ job }) => job);
  }

  /** The rows that have a result, but for those that a later run has replaced. */
  get #standing() {
    return this.rows.filter(({ state, tick, isReplaced }) => state in STATES && (tick.checked || !isReplaced));
  }

  get #reported() {
    return this.#standing.map(({ job }) => job).filter(({ artifacts }) => "report.pdf" in artifacts);
  }

  #update() {
    for (const { state, label, heading, items } of this.#groups) {
      const rows = this.rows.filter((row) => !this.#byState || row.state === state);
      // A row that is moved loses the focus, so only those that are not yet in their group are.
      rows.toReversed().forEach(({ element }, index, later) => {
        if (element.parentElement !== items) items.insertBefore(element, later[index - 1]?.element ?? null);
      });
      heading.textContent = `${label}: ${rows.length}`;
      heading.hidden = !(this.#byState && rows.length && this.rows.length > 1);
    }
    const [ticked, reports] = [this.#ticked.length, this.#reported.length];
    const ready = this.#standing.filter(({ tick }) => !tick.disabled).length;
    Object.assign(this.#all, { checked: ticked > 0 && ticked === ready, indeterminate: ticked > 0 && ticked < ready });
    this.#downloads.hidden = this.rows.length < 2 || ready + reports === 0;
    Object.assign(this.#pressFiles, { disabled: !ticked, textContent: ticked ? `Download ${count(ticked, "press file")}` : "Tick files to download" });
    Object.assign(this.#reports, { hidden: !reports, textContent: `Download ${count(reports, "report")}` });
  }

  async #download(jobs, artifactOf, zipName) {
    if (this.#isDownloading) return;
    const bytes = jobs.reduce((sum, job) => sum + job.artifacts[artifactOf(job)].bytes, 0);
    if (bytes > MAX_ZIP_BYTES) throw new Error(`These files have ${fileSize(bytes)}, and one ZIP holds ${fileSize(MAX_ZIP_BYTES)}. Tick fewer.`);
    const [files, lost] = [[], []];
    this.#isDownloading = true;
    try {
      for (const [index, job] of jobs.entries()) {
        this.#status.textContent = `Fetching ${index + 1} of ${jobs.length}…`;
        await download(job, artifactOf(job)).then(
          (blob) => files.push([fileNameOf(job, artifactOf(job)), blob]),
          ({ message }) => lost.push({ title: titleOf(job), message }),
        );
      }
      if (files.length) save(await zip(files), zipName);
    } finally {
      this.#isDownloading = false;
      this.#status.textContent = "";
    }
    if (lost.length) throw new Error(`The download lacks ${list(lost.map(({ title }) => title))}. ${lost[0].message}`);
  }
}
