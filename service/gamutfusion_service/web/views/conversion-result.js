// Show a conversion: its warnings, proofs and plates, the colours that it lost, and its scores.

import { curlCard } from "../curl.js";
import { button, card, el, errorNote, facts, hint } from "../dom.js";
import { describeSource, fileSize, percent } from "../format.js";
import { fieldsOf, PLAIN } from "../jobs/orders.js";
import { scoresCard } from "../scores.js";
import { inspector } from "./inspector.js";
import { resultHead } from "./result-head.js";

const METHODS = { standard: "gamutfusion", consistent: "Consistent", paper: "2011 paper" };
const SPACES = { cmyk: "CMYK", rgb: "RGB", grey: "One-ink" };

/** Each is `{label, job}`, and the delivered one is first. */
export const versionsOf = ({ job, plain }) =>
  [job, ...plain].map((each) => {
    const { preset, algorithm } = each.options;
    return { label: METHODS[preset] ?? PLAIN[algorithm] ?? algorithm, job: each };
  });

function pressCard({ result: { ink }, profile, artifacts }, tiff) {
  const plates = Object.entries(ink?.plates ?? {}).map(([name, { mean }]) => `${name}\u00a0${Math.round(mean)}%`);
  const file = tiff ? [`${SPACES[tiff.space]} TIFF${tiff.hasAlpha ? " with alpha" : ""}`, `${tiff.bits} bits`] : ["TIFF"];
  return card("Press file",
    facts({
      Profile: profile.description,
      File: [...file, fileSize(artifacts["print.tif"].bytes)].join(", "),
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

/** `again` runs the order with changes. Another program's job has neither. */
export async function conversionResult(outcome, again) {
  const { order, job, plain } = outcome;
  const versions = versionsOf(outcome);
  const { element, tiff } = await inspector(outcome, versions);
  const compare = again && card("Closeness to the original",
    hint("Convert the picture by plain ICC too, to score all three and see them side by side."),
    el("div", {}, button("Compare with plain ICC", () => again({ compare: true }))),
  );
  return [
    resultHead(outcome, again, describeSource(job.result.source)),
    job.result.broken_limits?.map(({ detail }) => errorNote(detail, "Limit")),
    element,
    el("div", { class: "cards" }, unprintableCard(job), pressCard(job, tiff)),
    order && el("div", { class: "cards" }, plain.length ? scoresCard(versions) : compare, curlCard("fusion", fieldsOf(order))),
  ];
}
