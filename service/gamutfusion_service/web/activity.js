// Run a view's work, and show its progress or its error in place.

import { runJob } from "./api.js";
import { button, el, fill, part } from "./dom.js";
import { errorNote } from "./messages.js";

export class Activity {
  #controller = null;
  #bar = el("progress", { max: 1, value: 0, "aria-label": "Progress" });
  #stage = el("span", { class: "hint", role: "status" });
  #error = el("div", { role: "alert" });
  #stale = el("p", { class: "note" }, "The last run did not finish. What follows is from the run before.");
  #running;
  #work;

  constructor(view) {
    const cancel = button("Cancel", () => this.#controller.abort(), { class: "link" });
    const line = el("div", { class: "row apart" }, this.#stage, cancel);
    this.#running = el("div", { class: "field", hidden: "" }, this.#bar, line);
    this.#work = part(view, "work");
    fill(part(view, "activity"), this.#running, this.#error);
  }

  /**
   * `task` gets a function that runs one of its `jobCount` jobs, and returns what to show.
   * A new run cancels the last. Resolves with whether the result is shown.
   */
  async run(jobCount, task) {
    this.#controller?.abort();
    const controller = (this.#controller = new AbortController());
    const { signal } = controller;
    const focused = document.activeElement;
    let started = 0;
    const job = (label, kind, fields) => {
      const before = started++;
      const onProgress = ({ stage, fraction }) => {
        this.#bar.value = (before + fraction) / jobCount;
        this.#stage.textContent = `${label}: ${stage}`;
      };
      return runJob(kind, fields, { signal, onProgress });
    };
    fill(this.#error);
    this.#bar.value = 0;
    this.#stage.textContent = "Loading";
    this.#setBusy(true);
    try {
      const content = await task(job);
      signal.throwIfAborted();
      fill(this.#work, content);
    } catch (error) {
      if (controller === this.#controller && this.#work.querySelector(".title")) this.#work.prepend(this.#stale);
      if (!signal.aborted) fill(this.#error, errorNote(error.message)).scrollIntoView({ block: "nearest" });
      return false;
    } finally {
      if (controller === this.#controller) this.#setBusy(false);
    }
    // The operator may have gone on to something else meanwhile.
    if ([focused, document.body].includes(document.activeElement)) bringForward(this.#work);
    return true;
  }

  #setBusy(busy) {
    this.#running.hidden = !busy;
    this.#work.inert = busy;
  }
}

/** Move the focus and the screen to a result. */
export function bringForward(work) {
  work.querySelector("h2")?.focus({ preventScroll: true });
  if (work.getBoundingClientRect().top > innerHeight / 8) work.scrollIntoView();
}

/** A place for the errors of what a result loads later, and a way to run such a load. */
export function errorPlace() {
  const place = el("div", { role: "alert" });
  const attempt = async (action) => {
    fill(place);
    try {
      await action();
    } catch (error) {
      fill(place, errorNote(error.message));
    }
  };
  return [place, attempt];
}

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action(event.submitter);
  });
}
