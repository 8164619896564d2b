// Run several orders, a few at a time. One that fails does not stop the others.

import { runJob } from "../api.js";
import { button, el } from "../dom.js";
import { JobList } from "./list.js";
import { runOrder } from "./orders.js";

// Each job holds one of the browser's six connections, and an open result needs the rest.
const AT_ONCE = 3;

const settingsOf = ({ kind, profile, options }) => JSON.stringify([kind, profile, options]);
const isSame = (one, other) => one.file === other.file && settingsOf(one) === settingsOf(other);

export class Batch {
  #list;
  #onDone;
  #waiting = [];
  #running = 0;
  #failed = new Set();
  #controller = new AbortController();
  #bar = el("progress", { "aria-label": "All files" });
  #status = el("span", { class: "hint", role: "status" });
  #cancel = button("Cancel the rest", () => this.#stop(), { class: "link" });

  /** `onOpen` is given a row that was chosen, and `onDone` a row whose outcome has come. */
  constructor({ onOpen, onDone }) {
    this.#onDone = onDone;
    const summary = el("div", { class: "row summary" }, this.#bar, this.#status, this.#cancel);
    this.#list = new JobList("Files", summary, { ticksItself: true, onOpen });
    this.element = this.#list.element;
  }

  get busy() {
    return this.#running > 0;
  }

  add(orders) {
    for (const order of orders) {
      // A double click must not put each file into the download twice.
      if (this.#list.rows.some(({ outcome }) => isSame(outcome.order, order))) continue;
      this.queue(this.#list.add({ order }), order);
    }
  }

  queue(row, order) {
    this.#failed.delete(row);
    row.suspend();
    this.#waiting.push({ row, order });
    this.#advance();
  }

  #advance() {
    while (this.#running < AT_ONCE && this.#waiting.length) this.#run(this.#waiting.shift());
    const { length } = this.#list.rows;
    const ended = length - this.#running - this.#waiting.length;
    const failed = this.#failed.size;
    Object.assign(this.#bar, { max: length, value: ended, hidden: !this.busy });
    this.#status.textContent = `${ended - failed} of ${length} done${failed ? `, ${failed} failed` : ""}`;
    this.#cancel.hidden = !this.busy;
  }

  async #run({ row, order }) {
    const { signal } = this.#controller;
    const onProgress = (progress) => row.showProgress(progress);
    this.#running++;
    try {
      row.show(await runOrder(order, (_, kind, fields, onAccepted) => runJob(kind, fields, { signal, onProgress, onAccepted })));
      this.#onDone(row);
    } catch (error) {
      this.#fail({ row, order }, signal.aborted ? "Cancelled." : error.message);
    }
    this.#running--;
    this.#advance();
  }

  #fail({ row, order }, message) {
    this.#failed.add(row);
    row.showError(row.outcome.job ? `${message} The file from the run before is kept.` : message, () => this.queue(row, order));
  }

  #stop() {
    for (const each of this.#waiting.splice(0)) this.#fail(each, "Cancelled.");
    this.#controller.abort();
    this.#controller = new AbortController();
  }
}
