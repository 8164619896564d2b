// The key's recent orders and pictures, whichever program sent them.

import { get, hasEnded } from "../api.js";
import { button, el, fill, hint, part } from "../dom.js";
import { JobList } from "../jobs/list.js";
import { isComparison, viewOf } from "../jobs/orders.js";
import { titleOf } from "../jobs/summary.js";
import { errorNote } from "../messages.js";
import { Results } from "./results.js";

const PAGE = 25;
const POLL_MS = 2000;
// A search for older jobs ends after so many requests, even if all that it found were of other kinds.
const MAX_REQUESTS = 10;

async function newestJobs(count) {
  const found = [];
  let cursor = "";
  for (let requests = 0; cursor !== null && found.length <= count && requests < (MAX_REQUESTS * count) / PAGE; requests++) {
    const { jobs, next_cursor } = await get(`v1/jobs?limit=${PAGE + 1}${cursor && `&cursor=${cursor}`}`);
    found.push(...jobs.filter((job) => viewOf(job) && !isComparison(job)));
    cursor = next_cursor;
  }
  return { jobs: found.slice(0, count), more: found.length > count || cursor !== null };
}

/** A job that is run again joins the list of its own view, among `workbenches`. `onJob` is told of each that is opened. */
export function setUpRecent(view, workbenches, onJob) {
  const results = new Results(view);
  const errors = el("div", { role: "alert" });
  const none = Object.assign(hint("There are no orders or pictures yet."), { hidden: true });
  const older = button("Show older jobs", () => refresh((count += PAGE)), { class: "link", hidden: "" });
  const list = new JobList("Recent jobs", older, { onOpen });
  let [count, latest, timer] = [PAGE, 0, 0];

  function onOpen(row) {
    list.current = row;
    onJob(row.job);
    results.show(row.job, (order) => {
      location.hash = viewOf(order);
      workbenches[viewOf(order)].submit(() => [order]);
    });
  }

  /** Rows that have not changed are left alone, so that neither the focus nor a tick is lost. */
  function show({ jobs, more }) {
    for (const row of list.rows) if (!row.tick.checked && !jobs.some(({ id }) => id === row.job.id)) list.remove(row);
    jobs.forEach((job, index) => {
      const row = list.rows.find((each) => each.job.id === job.id) ?? list.add(titleOf(job), index);
      if (!row.job || !hasEnded(row.job)) row.show(job);
    });
    older.hidden = !more;
    none.hidden = jobs.length > 0 || more;
  }

  async function refresh() {
    clearTimeout(timer);
    if (view.hidden || document.hidden) return;
    const turn = ++latest;
    const [found, error] = await newestJobs(count).then((jobs) => [jobs], (fault) => [null, fault]);
    if (turn !== latest) return;
    if (found) show(found);
    // An alert that is written again is read out again.
    if (!error || !errors.hasChildNodes()) fill(errors, error && errorNote(error.message));
    // Without a key, each try would open the dialog again.
    if (error?.status !== 401) timer = setTimeout(refresh, POLL_MS);
  }

  list.element.append(none, errors);
  fill(part(view, "files"), list.element);
  view.addEventListener("shown", refresh);
  document.addEventListener("visibilitychange", refresh);
}
