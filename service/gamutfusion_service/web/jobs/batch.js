// Run orders, a few at a time, each in its row of a list. One that fails does not stop the others.

import { runJob } from "../api.js";
import { button, el } from "../dom.js";
import { JobList } from "./list.js";
import { runOrder } from "./orders.js";

// Each job holds one of the browser's six connections, and an open result needs the rest.
const AT_ONCE = 3;

const askedFor = ({ kind, product, profile, options, compare }) => JSON.stringify([kind, product, profile, options, compare]);

export class Batch {
  list;
  #orders = new Map();
  /** When each row was asked for. Files that came together are different ones, whatever their names. */
  #turns = new WeakMap();
  #turn = 0;
  #callbacks;
  #waiting = [];
  #running = 0;
  #controller = new AbortController();
  #bar = el("progress", { "aria-label": "All files" });
  #status = el("span", { class: "hint", role: "status" });
  #cancel = button("Cancel", () => this.#stop(), { class: "link" });
  #clear = button("Clear the list", () => this.#empty(), { class: "link" });

  /**
   * `onOpen` is given a row that was chosen, and `onEnd` one whose run has ended, with its error if it failed.
   * `onRetry` is given a row that is to be tried again, and its order. `onClear` is told when the list is emptied.
   */
  constructor(callbacks) {
    this.#callbacks = callbacks;
    const summary = el("div", { class: "row summary" }, this.#bar, this.#status, this.#cancel, this.#clear);
    this.list = new JobList("Files", summary, { byState: true, onOpen: callbacks.onOpen });
    this.#advance();
    // A reload would lose the files that have not reached the service.
    addEventListener("beforeunload", (event) => this.#running && this.list.element.isConnected && event.preventDefault());
  }

  /** Returns each order's row. A double click must not put a file into the download twice, so it may have one already. */
  add(orders) {
    const turn = ++this.#turn;
    return orders.map((order) => {
      const earlier = this.list.rows.filter((row) => this.#orders.get(row).file === order.file);
      const same = earlier.find((row) => row.state !== "failed" && askedFor(this.#orders.get(row)) === askedFor(order));
      const row = same ?? earlier.find(({ state }) => state === "failed") ?? this.list.add(order.file.name);
      this.#turns.set(row, turn);
      if (same) this.#markReplaced(row);
      else this.#queue(row, order);
      return row;
    });
  }

  runAgain(row, order) {
    if (row.isReplaced) this.#turns.set(row, ++this.#turn);
    this.#queue(row, order);
  }

  has(file) {
    return [...this.#orders.values()].some((order) => order.file === file);
  }

  #queue(row, order) {
    if (!row.job) this.#orders.set(row, order);
    row.showProgress({ stage: "waiting", fraction: 0 });
    this.#waiting.push({ row, order });
    this.#advance();
  }

  /** The press must not get two versions of one file, so of those with this row's name, the last one asked for stands. */
  #markReplaced(row) {
    const { kind, file } = this.#orders.get(row);
    const alike = [...this.#orders].filter(([each, order]) => each.job && order.kind === kind && order.file.name === file.name);
    const last = Math.max(...alike.map(([each]) => this.#turns.get(each)));
    for (const [each] of alike) each.isReplaced = this.#turns.get(each) < last;
  }

  #advance() {
    while (this.#running < AT_ONCE && this.#waiting.length) this.#run(this.#waiting.shift());
    const { rows, element } = this.list;
    const [left, failed] = ["running", "failed"].map((state) => rows.filter((row) => row.state === state).length);
    Object.assign(this.#bar, { max: rows.length || 1, value: rows.length - left, hidden: !left });
    this.#status.textContent = `${rows.length - left - failed} of ${rows.length} done${failed ? `, ${failed} failed` : ""}`;
    [this.#cancel.hidden, this.#clear.hidden, element.hidden] = [!left, left > 0, !rows.length];
  }

  async #run({ row, order }) {
    const { signal } = this.#controller;
    const onProgress = (progress) => row.showProgress(progress);
    this.#running++;
    try {
      row.show(await runOrder(order, (kind, fields, onAccepted) => runJob(kind, fields, { signal, onProgress, onAccepted })));
      row.tickIfReady();
      this.#orders.set(row, order);
      this.#markReplaced(row);
      this.#callbacks.onEnd(row);
    } catch (error) {
      this.#fail({ row, order }, signal.aborted ? "Cancelled." : error.message);
    }
    this.#running--;
    this.#advance();
  }

  #fail({ row, order }, message) {
    row.showError(message, () => this.#callbacks.onRetry(row, order));
    this.#callbacks.onEnd(row, message);
  }

  #stop() {
    this.list.element.focus({ preventScroll: true });
    for (const each of this.#waiting.splice(0)) this.#fail(each, "Cancelled.");
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  #empty() {
    for (const row of this.list.rows) this.list.remove(row);
    this.#orders.clear();
    this.#advance();
    this.#callbacks.onClear();
  }
}
