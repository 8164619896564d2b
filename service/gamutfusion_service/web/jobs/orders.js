// An order is what is asked for one file: `{kind, file, product, profile, options, compare}`. `product` names a preset.

import { get } from "../api.js";
import { METRICS } from "../scores.js";
import { optionsFor } from "./options.js";
import { presetNamed } from "./products.js";

export const PLAIN = { icc_relative_bpc: "ICC relative", icc_perceptual: "ICC perceptual" };

/** What the worker must write for the page to show. */
export const EXTRAS = {
  picture: { previews: true, original_preview: true, plates: true },
  order: { previews: true, original_preview: true, plates: true, report: true, preview_size: 1800 },
};

const VIEWS = { fusion: "picture", mapping: "picture", pdf: "order", preflight: "order" };
// A job with this label and another job's id only serves that one's result. Any browser can tell so.
const COMPARISON = "gamutfusion-page:comparison:";
const MAX_LABEL = 200;

const sent = new Map();

/** The view that shows this kind of job or order, if one does. */
export const viewOf = ({ kind }) => VIEWS[kind];

export const isComparison = ({ kind, label }) => kind === "mapping" && Boolean(label?.startsWith(COMPARISON));

/** The order of a job that this tab did not send has no `file`, since the service does not give that back. */
export const orderOf = ({ id, kind, preset, profile, options }) =>
  sent.get(id) ?? { kind, product: presetNamed(preset)?.name, profile: profile?.id, options, hasEveryOption: true };

/** The form that makes the order's result, without the extras that only the page needs. */
export function fieldsOf({ kind, file, product, profile, options }) {
  const preset = presetNamed(product);
  // A preset that is only for conversions still says what a preflight should check.
  const [byName, spelt] = preset?.kinds.includes(kind) ? [{ preset: product }, {}] : [{}, preset?.options];
  return { [VIEWS[kind] === "picture" ? "image" : "document"]: file, ...byName, profile, options: optionsFor(kind, { ...spelt, ...options }) };
}

/** The label carries the file's name to other browsers. A long one keeps its end, which tells files apart. */
const labelOf = ({ name }) => [...name.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "_")].slice(-MAX_LABEL).join("");

const scoring = ({ compare }) => (compare ? { metrics: Object.keys(METRICS) } : { scores: false });

/** `run(kind, fields, onAccepted)` runs one job. A comparison that fails leaves its error on the order, and no more. */
export async function runOrder(order, run) {
  const fields = fieldsOf(order);
  const options = { ...fields.options, ...optionsFor(order.kind, { ...EXTRAS[viewOf(order)], ...scoring(order) }) };
  const job = await run(order.kind, { ...fields, options, label: labelOf(order.file) }, ({ id }) => sent.set(id, order));
  if (order.compare) await compare(job, run).catch((error) => sent.set(job.id, { ...order, comparisonError: error }));
  return job;
}

/** Convert a job's picture by each plain ICC intent too. This tab must have sent it. */
export async function compare(job, run) {
  const order = orderOf(job);
  const options = { ...optionsFor("mapping", order.options), ...scoring(order), previews: true, plates: true };
  const jobs = [];
  for (const algorithm of Object.keys(PLAIN)) {
    jobs.push(await run("mapping", { image: order.file, profile: order.profile, options: { ...options, algorithm }, label: COMPARISON + job.id }));
  }
  return jobs;
}

/** The job's plain ICC conversions, or none unless they are all there. */
export async function comparisonsOf({ id }) {
  const { jobs } = await get(`v1/jobs?status=succeeded&label=${COMPARISON}${id}`);
  const found = Object.keys(PLAIN).map((name) => jobs.find(({ options }) => options.algorithm === name));
  return found.every(Boolean) ? found : [];
}
