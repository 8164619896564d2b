// The top of a result: its title, its download, and its warnings with their offers.

import { errorPlace } from "../activity.js";
import { download } from "../api.js";
import { save } from "../artifacts.js";
import { button, el, heading, warningNotes } from "../dom.js";
import { offer } from "../jobs/offer.js";
import { inWords, optionOf, optionsFor } from "../jobs/options.js";
import { pressArtifact, pressFileName, titleOf } from "../jobs/orders.js";
import { pressName } from "../profiles.js";

/** Gives, for a warning or a finding, any controls that run the order again. */
export const offering = ({ order }, again) => (warning) =>
  again && offer(warning, order.kind, (changed) => again({ options: { ...order.options, ...changed } }));

/** `source` describes what was sent. */
export function resultHead(outcome, again, source, warnings = outcome.job.warnings) {
  const { order, job } = outcome;
  const [errors, attempt] = errorPlace();
  const artifact = pressArtifact(job);
  const options = Object.entries(order ? optionsFor(order.kind, order.options) : {});
  const about = [
    [source, pressName(job)].filter(Boolean).join(" → "),
    ...options.map(([name, value]) => inWords(optionOf(name, order.kind), value)),
  ];
  const saveIt = () => attempt(async () => save(await download(job, artifact), pressFileName(outcome)));
  return [
    el("div", { class: "row apart" },
      heading(titleOf(outcome), about.join(" · ")),
      artifact && button(`Download ${artifact === "print.pdf" ? "PDF" : "TIFF"}`, saveIt, { class: "primary" }),
    ),
    errors,
    warningNotes({ warnings }, offering(outcome, again)),
  ];
}
