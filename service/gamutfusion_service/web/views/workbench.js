// Run a view's orders and show their results: one file at once, and several as a list.

import { Activity } from "../activity.js";
import { el, fill, part } from "../dom.js";
import { Batch } from "../jobs/batch.js";
import { jobCount, runOrder } from "../jobs/orders.js";
import { conversionResult } from "./conversion-result.js";
import { pdfResult } from "./pdf-result.js";

/** Resolves with null if the dialog is closed. */
const chooseFile = () =>
  new Promise((resolve) => {
    const input = el("input", { type: "file", onchange: () => resolve(input.files[0]), oncancel: () => resolve(null) });
    input.click();
  });

const placeholder = (text) => el("div", { class: "empty" }, el("p", {}, text));

export class Workbench {
  #activity;
  #files;
  #onOutcome;
  #batch = null;
  #openRow = null;

  /** `onOutcome` is told of each new outcome. */
  constructor(view, onOutcome) {
    this.#activity = new Activity(view);
    this.#files = part(view, "files");
    this.#onOutcome = onOutcome;
    // Files that are still waiting have not reached the service.
    addEventListener("beforeunload", (event) => this.#batch?.busy && event.preventDefault());
  }

  /** `getOrders` may be asynchronous, and may throw. Orders join a batch that is still running. */
  async submit(getOrders) {
    let orders;
    try {
      orders = await getOrders();
    } catch (error) {
      return this.#activity.run(1, () => Promise.reject(error));
    }
    if (!this.#batch?.busy) {
      if (orders.length === 1) {
        if ((await this.#run(orders[0])) && !this.#batch?.busy) fill(this.#files);
        return;
      }
      this.#startBatch();
    }
    this.#batch.add(orders.map((order) => ({ ...order, compare: false })));
    this.#files.scrollIntoView({ block: "nearest" });
  }

  /** `row` is the outcome's row, if it is one of a batch. */
  open(getOutcome, row = null) {
    this.#openRow = row;
    return this.#activity.run(1, async () => this.#result(await getOutcome(), row));
  }

  #startBatch() {
    const onOpen = (row) => this.open(() => row.outcome, row);
    const onDone = (row) => {
      this.#onOutcome?.(row.outcome);
      if (row === this.#openRow) onOpen(row);
    };
    this.#batch = new Batch({ onOpen, onDone });
    this.#activity.clear(placeholder("Choose a file’s name to check it."));
    fill(this.#files, this.#batch.element);
  }

  async #run(order) {
    let outcome;
    this.#openRow = null;
    const shown = await this.#activity.run(jobCount(order), async (run) => this.#result((outcome = await runOrder(order, run))));
    if (shown) this.#onOutcome?.(outcome);
    return shown;
  }

  #result(outcome, row) {
    const again = async (changes) => {
      const order = { ...outcome.order, ...changes };
      // The service does not give a job's input back, and a browser forgets its files on a reload.
      const file = order.file ?? (await chooseFile());
      if (!file) return;
      if (!row || changes.kind) return this.#run({ ...order, file, name: file.name });
      // It runs in its row, so that the download gets the new file, and others can be checked meanwhile.
      this.#activity.clear(placeholder("The list shows how the new run goes."));
      this.#batch.queue(row, order);
    };
    const show = "findings" in outcome.job.result ? pdfResult : conversionResult;
    return show(outcome, outcome.order && again);
  }
}
