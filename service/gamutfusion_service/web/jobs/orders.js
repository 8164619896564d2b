// An order is what was asked for one file: `{kind, name, file, profile, options, compare}`.
// Its outcome is `{order, job, plain}`, where `plain` holds any ICC conversions to compare it with.

import { pressName } from "../profiles.js";
import { METRICS } from "../scores.js";
import { hide, keepNote } from "./notes.js";
import { optionOf, optionsFor } from "./options.js";

export const PLAIN = { icc_relative_bpc: "ICC relative", icc_perceptual: "ICC perceptual" };

const PAGE_PIXELS = 1800;
const ACTIONS = { fusion: "Converting", pdf: "Converting", preflight: "Preflight" };
// The service points to its other route, where the page has another view.
const OTHER_VIEWS = {
  "`/v1/pdf`": "This file is a PDF document. Send it from the PDF view.",
};

export const jobCount = ({ compare }) => 1 + (compare ? Object.keys(PLAIN).length : 0);

/** The form that makes the order's result, without the extras that only the page needs. */
export const fieldsOf = ({ kind, name, file, profile, options }) =>
  ({ [kind === "fusion" ? "image" : "document"]: file ?? new File([], name), profile, options: optionsFor(kind, options) });

/** `run(label, kind, fields, onAccepted)` runs one job. */
export async function runOrder(order, run) {
  const { options, ...files } = fieldsOf(order);
  const scored = order.compare ? { metrics: Object.keys(METRICS) } : { scores: false };
  const extras = order.kind === "fusion" ? scored : { preview_size: PAGE_PIXELS };
  const fields = { ...files, options: { ...options, ...extras, original_preview: true } };
  const job = await run(ACTIONS[order.kind], order.kind, fields, ({ id }) => keepNote(id, { order })).catch((error) => {
    const advice = Object.entries(OTHER_VIEWS).find(([route]) => error.status === 422 && error.message.includes(route));
    throw advice ? new Error(advice[1]) : error;
  });
  const shared = Object.fromEntries(Object.entries(options).filter(([name]) => name !== "preset" && !optionOf(name, order.kind).group));
  const plain = [];
  for (const [algorithm, label] of order.compare ? Object.entries(PLAIN) : []) {
    plain.push(await run(label, "mapping", { ...files, options: { ...shared, ...scored, algorithm } }, hide));
  }
  keepNote(job.id, { order, comparisons: plain.map(({ id }) => id) });
  return { order, job, plain };
}

/** Another program's job has no order. */
export const titleOf = ({ order, job }) => order?.name ?? `Job ${job.id.slice(0, 8)}`;

/** The artifact to send to the press, or undefined if the job has none. */
export const pressArtifact = ({ artifacts }) => ["print.tif", "print.pdf"].find((name) => name in artifacts);

/** A name that is safe on any system, and cannot lead out of a folder. */
export function pressFileName(outcome) {
  // A disk allows a name 255 bytes, and one letter may take four.
  const cut = (text, bytes) => text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
  const safe = (text, bytes) => cut(text.replace(/[\p{Cc}\p{Cf}\\/:*?"<>|]/gu, "_").replace(/^[. ]+/, ""), bytes);
  const stem = safe(titleOf(outcome).replace(/\.[^.]*$/, ""), 180) || "print";
  return `${stem}-${safe(pressName(outcome.job), 60)}${pressArtifact(outcome.job).slice(-4)}`;
}
