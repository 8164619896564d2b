// Show a conversion: its warnings, proofs and plates, the colours that it lost, and its scores.

import { curlCard } from "../curl.js";
import { button, card, el, facts, hint } from "../dom.js";
import { describeSource, fileSize, percent } from "../format.js";
import { fieldsOf, orderOf, PLAIN } from "../jobs/orders.js";
import { errorNote } from "../messages.js";
import { scoresCard } from "../scores.js";
import { inspector } from "./inspector.js";
import { resultHead } from "./result-head.js";

const METHODS = { standard: "gamutfusion", consistent: "Consistent", paper: "2011 paper" };
// By the number of plates.
const SPACES = { 0: "RGB", 1: "One-ink", 4: "CMYK" };
const ADVICE = {
  ready: "The press file can be printed.",
  needs_approval: "Read the warnings before you print.",
  rejected: "The press file breaks a limit. Do not print it.",
};

/** Each is `{label, job}`, and the delivered one is first. */
export const versionsOf = (job, plain) =>
  [job, ...plain].map((each) => {
    const { preset, algorithm } = each.options;
    return { label: METHODS[preset] ?? PLAIN[algorithm] ?? algorithm, job: each };
  });

function pressCard({ result: { ink }, profile, artifacts }) {
  const plates = Object.entries(ink?.plates ?? {}).map(([name, { mean }]) => `${name}\u00a0${Math.round(mean)}%`);
  return card("Press file",
    facts({
      Profile: profile.description,
      File: `${SPACES[plates.length]} TIFF, ${fileSize(artifacts["print.tif"].bytes)}`,
      "Total ink": ink && `Up to ${Math.round(ink.max)}%, with a limit of ${Math.round(ink.limit)}%`,
      "Mean ink": plates.join(", "),
      "Ink saved": ink?.saved && `${ink.saved.percent.toFixed(1)}%`,
    }),
  );
}

function unprintableCard({ result: { unprintable = [], out_of_gamut } }) {
  const patch = (name, hex) => el("span", { role: "img", "aria-label": `${name} ${hex}`, title: `${name} ${hex}`, style: { background: hex } });
  const swatches = unprintable.map(({ original, printed, share, delta_e2000 }) =>
    el("li", {},
      el("div", {}, patch("Original", original), patch("Printed", printed)),
      el("span", {}, `${(100 * share).toFixed(1)}%`),
      el("small", {}, `ΔE00 ${delta_e2000.toFixed(1)}`),
    ));
  const lead = out_of_gamut ? `The press cannot print the colours of ${percent(out_of_gamut)} of the picture.` : "The press can print every colour.";
  return card("Unprintable colours",
    el("p", {}, lead),
    swatches.length > 0 && [
      el("ul", { class: "swatches" }, swatches),
      hint("Each pair has the original above its print. Colours beyond sRGB are clipped on the screen, but not in the conversion."),
    ],
  );
}

function comparisonCard({ comparisonError }, again) {
  const failure = comparisonError && comparisonError.name !== "AbortError" && errorNote(comparisonError.message, "The comparison failed.");
  return card("Closeness to the original",
    failure || hint("Convert the picture by plain ICC too, to score all three and see them side by side."),
    el("div", {}, button("Compare with plain ICC", () => again({ compare: true }))),
  );
}

/** `plain` is the job's ICC conversions, if it has any. `again` runs its order with changes, if that can be done. */
export function pictureResult(job, plain, again) {
  const [order, versions] = [orderOf(job), versionsOf(job, plain)];
  const isScored = plain.length > 0 && versions.every((version) => "icid" in version.job.result.scores);
  const comparison = isScored ? scoresCard(versions) : again && job.kind === "fusion" && comparisonCard(order, again);
  return [
    resultHead(job, again, describeSource(job.result.source), ADVICE),
    job.result.broken_limits?.map(({ detail }) => errorNote(detail, "Limit")),
    inspector(versions, again),
    el("div", { class: "cards" }, unprintableCard(job), pressCard(job)),
    el("div", { class: "cards" }, comparison, order.file && curlCard(order.kind, fieldsOf(order))),
  ];
}
