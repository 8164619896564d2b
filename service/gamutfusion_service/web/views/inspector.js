// The viewer of a picture's conversion, with its plates, its overlays and its plain ICC versions.

import { picture } from "../artifacts.js";
import { button, el, hint } from "../dom.js";
import { OverTotal } from "../viewer/over-total.js";
import { gamutOverlay, inkOverlay, weightsOverlay } from "../viewer/overlays.js";
import { Picture } from "../viewer/picture.js";
import { PlatePanel } from "../viewer/plate-panel.js";
import { Plates } from "../viewer/plates.js";
import { Viewer } from "../viewer/viewer.js";

// The browser must hold each picture whole.
const MAX_REAL_PIXELS = 50e6;
// Typical solids on coated paper. They only tint a mix of some plates; all plates together show the job's proof.
const INKS = { cyan: "#009fe3", magenta: "#e6007e", yellow: "#ffed00", black: "#1d1d1b" };
// Less of one of an RGB printer's channels looks like more of the opposite colour.
const CHANNELS = { red: "#00ffff", green: "#ff00ff", blue: "#ffff00" };

function platesOf(job) {
  const { ink } = job.result;
  const plates = Object.keys(ink?.plates ?? CHANNELS).map((name, index) => (
    { name: name[0].toUpperCase() + name.slice(1), artifact: `plate_${index + 1}.png`, colour: INKS[name] ?? CHANNELS[name] }
  ));
  return "plate_1.png" in job.artifacts ? new Plates(job, plates, { highest: ink?.max, isRgb: !ink }) : null;
}

/** What the job did not write for the page, another run of it can. */
function moreDetail(job, isReduced, again) {
  const { width, height } = job.result.source;
  if (!job.options.plates) return el("div", { class: "row" }, hint("This job made no plates."), again && button("Run again with plates", () => again({})));
  return isReduced && el("div", { class: "row" },
    hint("These pictures are reduced. The plates show the pixel of each block that has the most ink."),
    again && width * height <= MAX_REAL_PIXELS && button("Run again with real pixels", () => again({ options: { full_size: true } })),
  );
}

/** `versions` are `{label, job}`, the delivered one first. */
export function inspector(versions, again) {
  const [{ job }] = versions;
  const { source, ink } = job.result;
  const isReduced = !job.options.full_size && Math.max(source.width, source.height) > job.options.preview_size;
  if (!("proof.png" in job.artifacts)) return moreDetail(job, false, again);
  const artifact = (from, name) => new Picture(() => picture(from, name));
  const layers = versions.map((version) => {
    const proof = artifact(version.job, "proof.png");
    return { ...version, proof, picture: proof, plates: platesOf(version.job) };
  });
  const original = "original.png" in job.artifacts ? { label: "Original", picture: artifact(job, "original.png") } : null;
  const overTotal = layers[0].plates?.inks.length === 4 && new OverTotal(ink.limit);
  const viewer = new Viewer({
    size: source,
    layers: [original, ...layers].filter(Boolean),
    shown: [layers[1] ?? original, layers[0]],
    overlays: [gamutOverlay(job), inkOverlay(job), overTotal, weightsOverlay(job)].filter(Boolean),
  });
  new PlatePanel(viewer, layers, ([x, y]) => `${isReduced ? "Near " : ""}x ${x}, y ${y}`).update();
  if (overTotal) overTotal.attach(viewer, layers);
  return el("div", { class: "stack" }, viewer.element, moreDetail(job, isReduced, again));
}
