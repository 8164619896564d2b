// The public HTTP API. Paths are relative, so the page also works behind a proxy's prefix.

import { forgetAll, recall, remember } from "./memory.js";

const KEY = "key";
const MOST_RETRIES = 15;

/** Sends `refused` when a key is missing or wrong. */
export const access = new EventTarget();

let key = recall(KEY) ?? "";

export const hasKey = () => key !== "";

/** Throws, and keeps the key that is in use, unless the service accepts this one. */
export async function signIn(candidate) {
  await call("v1/presets", {}, candidate);
  if (key && candidate !== key) return signOut(candidate);
  key = candidate;
  remember(KEY, key);
}

/** Only loading the page again is sure to leave nothing of the last key's jobs. */
export function signOut(nextKey = "") {
  forgetAll();
  if (nextKey) remember(KEY, nextKey);
  document.body.replaceChildren();
  location.reload();
  return new Promise(() => {});
}

export class Problem extends Error {
  constructor({ status, detail }) {
    super(detail);
    this.status = status;
  }
}

async function call(path, { headers = {}, ...init } = {}, withKey = key) {
  const authorization = withKey ? { Authorization: `Bearer ${withKey}` } : {};
  const reply = await fetch(path, { ...init, headers: { ...headers, ...authorization } }).catch((error) => {
    if (error.name === "AbortError") throw error;
    const advice = init.body ? "it is running, and choose the file again if it has changed" : "it is running";
    throw new Problem({ status: 503, detail: `The service cannot be reached. Check that ${advice}.` });
  });
  if (reply.ok) return reply;
  if (reply.status === 401) {
    access.dispatchEvent(new Event("refused"));
    const detail = withKey ? "The service does not know this key." : "The service needs an API key.";
    throw new Problem({ status: 401, detail });
  }
  // A proxy's error page is not JSON.
  const { detail } = await reply.json().catch(() => ({}));
  throw new Problem({ status: reply.status, detail: detail ?? `The service answered with status ${reply.status}.` });
}

export const get = async (path, init) => (await call(path, init)).json();

/** Each field is a file, a text, or an object to send as JSON. */
export function post(path, fields = {}, signal = undefined) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    body.append(name, value instanceof Blob || typeof value === "string" ? value : JSON.stringify(value));
  }
  return get(path, { method: "POST", body, signal });
}

export const download = async (job, name) => (await call(job.artifacts[name].url)).blob();

export const hasEnded = ({ status }) => status !== "queued" && status !== "running";

/** A job that waits says why, in place of its stage. */
export const progressOf = ({ progress, waiting }) => ({ ...progress, stage: waiting?.detail ?? progress.stage });

/** Resolves with the job once it has succeeded. `signal` cancels it on the service too. */
export async function runJob(kind, fields, { signal, onProgress, onAccepted }) {
  onProgress({ stage: "uploading", fraction: 0 });
  let job = await post(`v1/${kind}`, fields, signal);
  onAccepted?.(job);
  let retries = 0;
  // The first look does not wait, so that a job that has started is not shown as queued.
  let wait = 0;
  while (!hasEnded(job)) {
    onProgress(progressOf(job));
    try {
      job = await get(`v1/jobs/${job.id}`, { headers: { Prefer: `wait=${wait}` }, signal });
      wait = 1;
      retries = 0;
    } catch (error) {
      // If the job has ended meanwhile, there is nothing to cancel.
      if (signal.aborted) post(`v1/jobs/${job.id}/cancel`).catch(() => {});
      // Jobs outlive a restart of the service.
      if (!(error.status >= 502 && retries++ < MOST_RETRIES)) throw error;
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
  }
  if (job.status !== "succeeded") throw new Problem(job.error ?? { detail: "The job was cancelled." });
  return job;
}
