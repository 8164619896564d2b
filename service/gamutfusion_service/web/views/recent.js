// The service's recent conversions and preflights, whichever program sent them.

import { errorPlace } from "../activity.js";
import { get, hasEnded } from "../api.js";
import { button, el, fill, hint, part } from "../dom.js";
import { isListed, JobList } from "../jobs/list.js";
import { forgetOldNotes, noteOf } from "../jobs/notes.js";
import { Workbench } from "./workbench.js";

const PAGE = 25;
const POLL_MS = 2000;
// A search for older jobs ends after so many requests, even if all that it found were of other kinds.
const MAX_REQUESTS = 10;

async function newestJobs(count) {
  const found = [];
  let cursor = "";
  for (let requests = 0; cursor !== null && found.length <= count && requests < (MAX_REQUESTS * count) / PAGE; requests++) {
    const { jobs, next_cursor } = await get(`v1/jobs?limit=50${cursor && `&cursor=${cursor}`}`);
    found.push(...jobs.filter((job) => isListed(job) && !noteOf(job.id)?.hidden));
    cursor = next_cursor;
  }
  return { jobs: found.slice(0, count), more: found.length > count || cursor !== null };
}

async function withComparisons(outcome) {
  const { comparisons = [] } = noteOf(outcome.job.id) ?? {};
  // The result can do without comparisons that have been deleted.
  const plain = await Promise.all(comparisons.map((id) => get(`v1/jobs/${id}`))).catch(() => []);
  return { ...outcome, plain };
}

/** Returns the function that brings the list up to date, if it can be seen. */
export function setUpRecent(view) {
  const [errors, attempt] = errorPlace();
  const workbench = new Workbench(view, () => refresh());
  const none = hint("There are no conversions or preflights yet.");
  const older = button("Show older jobs", () => refresh({ more: true }), { class: "link", hidden: "" });
  const tools = el("div", { class: "row" }, older, button("Refresh", () => refresh(), { class: "link" }));
  const list = new JobList("Recent jobs", tools, { onOpen: (row) => workbench.open(() => withComparisons(row.outcome)) });
  let [count, latest, timer] = [PAGE, 0, 0];

  async function update() {
    const turn = ++latest;
    const { jobs, more } = await newestJobs(count);
    if (turn !== latest) return;
    // Rows stay where they are, so that neither the focus nor a tick is lost.
    for (const row of list.rows) if (!jobs.some(({ id }) => id === row.outcome.job.id)) list.remove(row);
    jobs.forEach((job, index) => {
      const outcome = { order: noteOf(job.id)?.order, job };
      (list.rows[index]?.outcome.job.id === job.id ? list.rows[index] : list.add(outcome, list.rows[index])).show(outcome);
    });
    older.hidden = !more;
    none.hidden = jobs.length > 0 || more;
    if (!jobs.every(hasEnded)) timer = setTimeout(refresh, POLL_MS);
  }

  function refresh({ more } = {}) {
    clearTimeout(timer);
    if (more) count += PAGE;
    if (!view.hidden) attempt(update);
  }

  none.hidden = true;
  list.element.append(none, errors);
  fill(part(view, "files"), list.element);
  forgetOldNotes();
  return refresh;
}
