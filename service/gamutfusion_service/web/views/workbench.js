// What the Order and Picture views share: a form whose files join a list, above the result that is open.

import { errorPlace } from "../activity.js";
import { fill, part } from "../dom.js";
import { Batch } from "../jobs/batch.js";
import { Results } from "./results.js";

export class Workbench {
  #batch;
  #results;
  #attempt;
  /** The row whose result is on show, or will be once it has one. */
  #current = null;

  /** `settings` gives the form's part of an order, as it stands. `onJob` is told of each job that succeeds. */
  constructor(view, { picker, settings, onJob }) {
    const [errors, attempt] = errorPlace();
    this.#attempt = attempt;
    this.#results = new Results(view);
    this.#batch = new Batch({
      onOpen: (row) => this.#open(row),
      // The file may have been mended too, and chosen again.
      onRetry: (row, order) => this.#runAgain(row, { ...order, ...settings(), file: picker.named(order.file.name) ?? order.file }),
      onEnd: (row, error) => {
        if (!error) onJob?.(row.job);
        if (row !== this.#current) return;
        if (row.state === "failed") this.#results.showError(error);
        else this.#open(row);
      },
    });
    fill(part(view, "files"), this.#batch.list.element);
    fill(part(view, "activity"), errors);
  }

  /** `getOrders` may be asynchronous, and may throw. The result of a single file opens by itself. */
  submit(getOrders) {
    return this.#attempt(async () => {
      const rows = (await getOrders()).map((order) => this.#batch.add(order));
      this.#open(rows.length === 1 ? rows[0] : null);
      this.#batch.list.element.scrollIntoView({ block: "nearest" });
    });
  }

  #open(row) {
    this.#current = this.#batch.list.current = row;
    if (!row) return this.#results.say("Choose a file’s name to check it.");
    if (row.state === "running") return this.#results.say("The result will open here.");
    // A file that was only checked keeps its row, and one that is mended gets the new press file in its own.
    const isMended = (order) => order.kind === row.job.kind && this.#batch.list.rows.includes(row);
    this.#results.show(row.job, (order) => (isMended(order) ? this.#runAgain(row, order) : this.submit(() => [order])));
  }

  #runAgain(row, order) {
    this.#batch.queue(row, order);
    this.#open(row);
    row.element.scrollIntoView({ block: "nearest" });
  }
}
