// Score a reproduction against its original, with heat maps and a verdict.

import { Activity, errorPlace, onSubmit } from "../activity.js";
import { picture } from "../artifacts.js";
import { curlCard } from "../curl.js";
import { card, el, facts, fill, heading, hint, segments, table } from "../dom.js";
import { count, describeSource, percent } from "../format.js";
import { OptionsForm } from "../jobs/form.js";
import { offer } from "../jobs/offer.js";
import { errorNote, warningNotes } from "../messages.js";
import { Picker } from "../picker.js";
import { METRICS, metricTitle, shownScore } from "../scores.js";

const MAX_DEFECTS = 8;
const KINDS = { patch: "Patch", banding: "Banding" };

function limitsOf(form) {
  const filled = [...form.querySelectorAll("[data-limit]")].filter((input) => input.value !== "");
  return Object.fromEntries(filled.map((input) => [input.name, { [input.dataset.limit]: input.valueAsNumber }]));
}

function verdictCard({ result: { outcome, broken_limits, defects }, options }) {
  const limits = count(Object.keys(options.limits).length, "limit");
  const [word, style, detail] = {
    ready: ["Pass", "pass", `${limits} checked, and none broken.`],
    needs_approval: ["Needs approval", "doubt", `No limit is broken, but look at the ${defects?.count === 1 ? "defect" : "defects"} before you print.`],
    rejected: ["Fail", "fail", `${count(broken_limits.length, "limit")} broken.`],
    null: ["None", "", "Set a limit to get a pass or a fail."],
  }[outcome];
  return card("Verdict",
    el("p", { class: "lead" }, el("strong", { class: style }, `${word}.`), " ", detail),
    broken_limits.map((broken) => errorNote(broken.detail, "Limit")),
  );
}

function scoresCard({ scores, statistics, total_ink, out_of_gamut }) {
  const rows = Object.entries(METRICS).map(([metric, { better }]) => {
    const worst = statistics[metric]?.percentiles?.[better === "lower" ? "p95" : "p5"];
    return [metricTitle(metric), shownScore(metric, scores[metric]), `${better === "lower" ? "≥" : "≤"} ${shownScore(metric, worst)}`];
  });
  return card("Scores",
    table(["Measure", "Score", "Worst 5%"], rows),
    facts({
      "Total ink": total_ink !== null && `Up to ${Math.round(total_ink)}%`,
      "Out of gamut": out_of_gamut !== null && `${percent(out_of_gamut)} of the original`,
    }),
  );
}

function defectsCard({ defects, shift }) {
  const rows = defects.found.slice(0, MAX_DEFECTS).map(({ kind, box, area, delta_e }) => (
    [KINDS[kind], `x ${box.left}, y ${box.top}`, `${box.width} × ${box.height}`, area, delta_e.toFixed(1)]
  ));
  const unlisted = defects.count - defects.missing_plates.length - rows.length;
  return card("Defects",
    el("p", { class: "lead" }, defects.count ? `${count(defects.count, "defect")} found.` : "No local defect was found."),
    defects.missing_plates.map((plate) => errorNote(`The ${plate} plate is empty.`, "Plate")),
    rows.length > 0 && table(["Kind", "Outlined at", "Size", "Pixels", "ΔE00"], rows),
    unlisted > 0 && hint(`${unlisted} smaller or fainter ones are not shown.`),
    facts({ Overall: shift?.summary }),
  );
}

function defectOutlines({ defects, source: { width, height } }) {
  const sides = { left: width, top: height, width, height };
  return (defects?.found ?? []).slice(0, MAX_DEFECTS).map(({ box }) => {
    const style = Object.fromEntries(Object.entries(sides).map(([name, side]) => [name, `${(100 * box[name]) / side}%`]));
    return el("div", { class: "outline", style });
  });
}

async function heatMaps(job) {
  const [errors, attempt] = errorPlace();
  const frame = el("div", { class: "heat" });
  const maps = Object.entries(METRICS).map(([metric, { name, meaning }]) => (
    { label: meaning, artifact: `heat_${metric}.png`, alt: `Heat map of ${name}. Brighter is worse.` }
  ));
  // A heat map has a legend and margins, so boxes go on a plain one.
  const outlines = defectOutlines(job.result);
  if (outlines.length) maps.unshift({ label: "Defects", artifact: "map_delta_e2000.png", alt: "Colour error, with each defect outlined.", outlines });
  const choices = new Map(maps.filter(({ artifact }) => artifact in job.artifacts).map((map) => [map, map.label]));
  let chosen;

  async function show(map) {
    chosen = map;
    try {
      const image = await picture(job, map.artifact, map.alt);
      if (chosen === map) fill(frame, el("div", {}, image, map.outlines));
    } catch (error) {
      fill(frame);
      throw error;
    }
  }

  await show([...choices.keys()][0]);
  return el("div", { class: "stack" }, segments("Heat map", choices, (map) => attempt(() => show(map))), errors, frame);
}

export function setUpAssess(view) {
  const form = view.querySelector("form");
  const [reference, test] = ["reference", "test"].map((name) => new Picker(view, name));
  const activity = new Activity(view);
  const chosen = new OptionsForm(form, "assessment");

  /** `advised` holds the options that warnings have led to. */
  const assess = (advised) => activity.run(1, async (run) => {
    const options = { metrics: Object.keys(METRICS), limits: limitsOf(form), maps: ["heat", "grey"], ...chosen.read(), ...advised };
    const fields = { reference: reference.file, test: test.file, profile: form.elements.profile.value, options };
    const job = await run("Assessment", "assessment", fields);
    const findings = el("div", { class: "stack" }, verdictCard(job), job.result.defects && defectsCard(job.result), scoresCard(job.result));
    return [
      heading(fields.test.name, `${describeSource(job.result.test_source)} · against ${fields.reference.name}`),
      warningNotes(job, (warning) => offer(warning, "assessment", (changed) => assess({ ...advised, ...changed }))),
      el("div", { class: "cards" }, await heatMaps(job), findings),
      curlCard("assessment", fields),
    ];
  });

  onSubmit(form, () => assess({}));
}
