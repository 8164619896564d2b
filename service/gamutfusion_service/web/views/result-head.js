// The top of a result: its title, its state, its downloads, and its warnings with their offers.

import { errorPlace } from "../activity.js";
import { download } from "../api.js";
import { save } from "../artifacts.js";
import { button, el, heading } from "../dom.js";
import { offer } from "../jobs/offer.js";
import { fileNameOf, pressArtifact, settingsOf, stateOf, STATES, titleOf, warningsOf } from "../jobs/summary.js";
import { warningNotes } from "../messages.js";

/** Gives, for a warning or a finding, any controls that run the job again. */
export const offering = (job, again) => (warning) => again && offer(warning, job.kind, (options) => again({ options }));

/** `source` describes what was sent, and `advice` says what to do in each state. */
export function resultHead(job, again, source, advice) {
  const [errors, attempt] = errorPlace();
  const [state, pressFile] = [stateOf(job), pressArtifact(job)];
  const saving = (label, artifact, isNext) =>
    artifact in job.artifacts && button(label, () => attempt(async () => save(await download(job, artifact), fileNameOf(job, artifact))), { class: isNext ? "primary" : "" });
  return [
    heading(titleOf(job), [source, ...settingsOf(job)].join(" · ")),
    el("div", { class: `row apart outcome ${STATES[state].style}` },
      el("p", {}, el("strong", {}, STATES[state].label), " ", el("span", {}, advice[state])),
      el("div", { class: "row" },
        saving("Download the report", "report.pdf", state !== "ready"),
        saving("Download the press file", pressFile, state === "ready"),
      ),
    ),
    errors,
    warningNotes({ warnings: warningsOf(job) }, offering(job, again)),
  ];
}
