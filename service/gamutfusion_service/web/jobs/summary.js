// What the page says of a job wherever it shows one: its name, its state, its settings and its files.

import { pressName } from "../profiles.js";
import { defaultOf, inWords, OPTIONS, schemaOf } from "./options.js";
import { EXTRAS, orderOf, PLAIN, viewOf } from "./orders.js";
import { presetNamed } from "./products.js";

export const STATES = {
  rejected: { label: "Rejected", style: "fail" },
  needs_approval: { label: "Needs approval", style: "doubt" },
  ready: { label: "Ready", style: "pass" },
};
// These warnings cast no doubt on the print.
const HARMLESS = ["passed_through", "option_unused", "ink_limit_above_profile", "preset_overridden"];

export const titleOf = (job) => orderOf(job).file?.name ?? job.label ?? `Job ${job.id.slice(0, 8)}`;

/** The warnings that tell the operator something. The state says the same as `pdf_has_errors`. */
export function warningsOf(job) {
  const isOfThePage = (fix) => Object.keys(fix ?? {}).some((name) => name in EXTRAS[viewOf(job)]);
  return job.warnings.filter(({ code, fix }) => code !== "pdf_has_errors" && !(HARMLESS.includes(code) && isOfThePage(fix)));
}

const doubtsOf = (job) => warningsOf(job).filter(({ code }) => !HARMLESS.includes(code));

/** The service's outcome. A picture's speaks only of its limits, and a job of an earlier version has none. */
export function stateOf(job) {
  const { outcome, verdict, findings = [] } = job.result;
  const hasDoubts = findings.some(({ severity }) => severity === "warning") || doubtsOf(job).length > 0;
  if (outcome && (outcome !== "ready" || viewOf(job) === "order")) return outcome;
  return verdict === "fail" ? "rejected" : hasDoubts ? "needs_approval" : "ready";
}

/** A finding's or a warning's code as a heading. */
export const codeInWords = (code) => code.replaceAll("_", " ").replace(/^(rgb|lzw|jpeg|cmyk|dpi|.)/, (start) => start.toUpperCase());

/** The kinds of fault that have put the job into its state. */
export function reasonsOf(job) {
  const { findings, broken_limits = [] } = job.result;
  const severity = { rejected: "error", needs_approval: "warning" }[stateOf(job)];
  const faults = findings?.filter((each) => each.severity === severity) ?? (severity && !broken_limits.length ? doubtsOf(job) : []);
  return [...new Set(faults.map(({ code }) => codeInWords(code)))];
}

/** The product, the press, and each option that differs from the product's or the default, and had an effect. */
export function settingsOf(job) {
  const { kind, options, result, warnings } = job;
  const namedBy = (code) => warnings.filter((each) => each.code === code).flatMap(({ fix }) => Object.keys(fix ?? {}));
  const [unused, overridden] = ["option_unused", "preset_overridden"].map(namedBy);
  const [order, ofProduct] = [orderOf(job), presetNamed(job.preset)?.options ?? {}];
  const shown = OPTIONS.filter(({ name, group }) => {
    if (!(schemaOf(kind, name) && name in options) || unused.includes(name)) return false;
    if (name in ofProduct) return overridden.includes(name);
    // The method sets some of the papers' constants itself.
    return group ? !order.hasEveryOption && name in order.options : options[name] !== defaultOf(kind, name);
  });
  // The profile's own limit is used if that is lower.
  const used = { ...options, ink_limit: result?.ink_limit ?? result?.ink?.limit ?? options.ink_limit };
  const method = options.algorithm && `Method: ${PLAIN[options.algorithm] ?? options.algorithm}`;
  return [job.preset, pressName(job), method, ...shown.map((option) => inWords(option, used[option.name]))].filter(Boolean);
}

/** The artifact to send to the press, or undefined if the job has none. */
export const pressArtifact = ({ artifacts }) => ["print.tif", "print.pdf"].find((name) => name in artifacts);

/** A name for an artifact that is safe on any system, and cannot lead out of a folder. A rejected file says so. */
export function fileNameOf(job, artifact) {
  // A disk allows a name 255 bytes, and one letter may take four.
  const cut = (text, bytes) => text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
  const safe = (text, bytes) => cut(text.replace(/[\p{Cc}\p{Cf}\\/:*?"<>|]/gu, "_").replace(/^[. ]+/, ""), bytes);
  const stem = safe(titleOf(job).replace(/\.[a-z]\w{1,3}$/i, ""), 170) || "print";
  if (artifact === "report.pdf") return `${stem}-${job.kind === "preflight" ? "check" : "report"}.pdf`;
  return `${stem}-${safe(pressName(job), 60)}${stateOf(job) === "rejected" ? "-REJECTED" : ""}${artifact.slice(-4)}`;
}
