// A blind pair comparison of the pictures that were converted or opened in this tab. It outlasts a reload.

import { Activity } from "../activity.js";
import { get } from "../api.js";
import { button, el, fill, hint, part } from "../dom.js";
import { count } from "../format.js";
import { compare, comparisonsOf, orderOf, PLAIN } from "../jobs/orders.js";
import { settingsOf, titleOf } from "../jobs/summary.js";
import { recall, remember } from "../memory.js";
import { booth } from "./booth.js";
import { versionsOf } from "./picture-result.js";
import { studyResult } from "./study-result.js";

const NEEDS_ITS_FILE = "Open it in Recent, and choose “Compare with plain ICC”.";

function shuffled(items) {
  const left = [...items];
  return items.map(() => left.splice(Math.floor(Math.random() * left.length), 1)[0]);
}

/** Every pair of each picture's versions, in random order and on random sides. */
function trialsOf(pictures) {
  const pairs = pictures.flatMap((versions, image) =>
    versions.flatMap((first, index) =>
      versions.slice(index + 1).map((second) => ({ image, original: versions[0].id, sides: shuffled([first, second]) })),
    ),
  );
  return shuffled(pairs);
}

/** A conversion and its plain ICC versions, which are made if need be. Null if it is gone, or they need its file. */
async function versionsFor(id, run) {
  const job = await get(`v1/jobs/${id}`).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
  let plain = job ? await comparisonsOf(job) : [];
  if (!plain.length && job && orderOf(job).file) plain = await compare(job, (kind, fields) => run("Plain ICC", kind, fields));
  return plain.length ? versionsOf(job, plain).map((version) => ({ label: version.label, id: version.job.id })) : null;
}

const answered = (trials) => trials.filter(({ choice }) => choice && choice !== "skipped");

// Pictures go by number, so nothing that a user named is in the table.
const asCsv = (trials) =>
  ["image,a,b,choice", ...trials.map(({ image, sides: [a, b], choice }) => [image + 1, a.label, b.label, choice].join())].join("\n");

/** Returns the function that offers a job to the test. */
export function setUpBlind(view) {
  const work = part(view, "work");
  const activity = new Activity(view);
  // The jobs go by their names and settings, so that a picture which is run again counts once.
  const test = recall("blind") ?? { jobs: {}, trials: [] };
  const ids = () => Object.values(test.jobs);
  const keep = () => remember("blind", test);
  const goOn = () => fill(work, booth(test.trials, keep, finish)).firstChild.focus();

  const start = () => activity.run(ids().length * Object.keys(PLAIN).length, async (run) => {
    const pictures = [];
    for (const id of ids()) pictures.push(await versionsFor(id, run));
    const lacking = pictures.filter((versions) => !versions).length;
    if (lacking === pictures.length) throw new Error(`The file of each picture is needed again. ${NEEDS_ITS_FILE}`);
    test.trials = trialsOf(pictures.filter(Boolean));
    keep();
    return [booth(test.trials, keep, finish), lacking > 0 && hint(`${count(lacking, "picture")} left out, since its file is needed again. ${NEEDS_ITS_FILE}`)];
  }).then(() => work.querySelector(".booth")?.focus());

  function finish() {
    // The choices stay on offer until they have become a scale.
    introduce();
    if (!answered(test.trials).length) return;
    activity.run(1, async (run) => {
      const choices = new File([asCsv(answered(test.trials))], "choices.csv");
      return studyResult(await run("Your choices", "study", { choices, options: { individualise: false } }), start);
    });
  }

  function introduce() {
    const made = answered(test.trials).length;
    const isUnfinished = test.trials.some(({ choice }) => !choice);
    fill(work, el("div", { class: "empty" },
      el("h2", {}, "Judge with your own eyes"),
      el("p", {}, "The original stands between two unnamed proofs, and you choose the closer one. Your choices then become a scale."),
      ids().length
        ? el("p", {}, `The test has ${count(ids().length, "picture")}. Convert more, or open them in Recent, for a surer result.`)
        : el("p", {}, el("a", { href: "#picture" }, "Convert a picture"), " first: the test uses your own conversions."),
      made > 0 && button(`${isUnfinished ? "Go on from" : "Show the scale of"} your ${count(made, "choice")}`, isUnfinished ? goOn : finish, { class: "primary" }),
      ids().length > 0 && button(made ? "Start again" : "Start", start, { class: made ? "" : "primary" }),
    ));
  }

  introduce();
  view.addEventListener("shown", () => work.querySelector(".booth")?.focus());
  return (job) => {
    // CMYK that was kept as it came is the same in every version.
    const isKept = job.warnings.some(({ code }) => code === "passed_through");
    if (job.kind !== "fusion" || isKept || !("original.png" in job.artifacts)) return;
    test.jobs[JSON.stringify([titleOf(job), ...settingsOf(job)])] = job.id;
    keep();
    if (!work.querySelector(".booth")) introduce();
  };
}
