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
      onRetry: (row, order) => {
        // A first run takes the form as it stands, and the file too if that was mended and chosen again.
        const chosen = picker.named(order.file.name);
        const file = chosen && !this.#batch.has(chosen) ? chosen : order.file;
        this.#runAgain(row, row.job ? order : { ...order, ...settings(), file });
      },
      onClear: () => this.#open(null, "The list is empty. Its jobs are still under Recent."),
      onEnd: (row, error) => {
        if (!error) onJob?.(row.job);
        if (row !== this.#current) return;
        if (row.state === "failed") this.#results.showError(error);
        else this.#showResult(row, this.#results.hasFocus);
      },
    });
    fill(part(view, "files"), this.#batch.list.element);
    fill(part(view, "activity"), errors);
  }

  /** `getOrders` may be asynchronous, and may throw. The result of a single file opens by itself. */
  submit(getOrders) {
    return this.#attempt(async () => {
      const rows = this.#batch.add(await getOrders());
      this.#open(rows.length === 1 ? rows[0] : null);
      if (rows.length > 1) this.#batch.list.element.focus({ preventScroll: true });
      rows[0].element.scrollIntoView({ block: "nearest" });
    });
  }

  #open(row, withoutRow = "Choose a file’s name to check it.") {
    this.#current = this.#batch.list.current = row;
    if (row && row.state !== "running") this.#showResult(row);
    else this.#results.say(row ? "The result will open here." : withoutRow);
  }

  #showResult(row, takesFocus) {
    // A file that was only checked keeps its row, and one that is mended gets the new press file in its own.
    const run = (order) => (order.kind === row.job.kind ? this.#runAgain(row, order) : this.submit(() => [order]));
    this.#results.show(row.job, run, takesFocus);
  }

  #runAgain(row, order) {
    this.#batch.runAgain(row, order);
    this.#open(row);
    row.element.scrollIntoView({ block: "nearest" });
  }
}
