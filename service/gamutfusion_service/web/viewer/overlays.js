// Colour a job's grey maps, and say what the colours mean.

import { levels } from "../artifacts.js";
import { el } from "../dom.js";
import { percent } from "../format.js";
import { Picture } from "./picture.js";

// Okabe and Ito's colours, which stay apart under colour blindness.
const CANDIDATE_COLOURS = [[86, 180, 233], [230, 159, 0], [0, 158, 115], [204, 121, 167], [240, 228, 66]];
const OUT_OF_GAMUT = [255, 0, 200];
const RAMP = [[20, 20, 60], [50, 90, 150], [40, 165, 140], [200, 215, 60], [255, 250, 220]];

const css = (colour) => `rgb(${colour.join(" ")})`;

export const swatch = (colour, text) => el("span", {}, el("span", { class: "swatch", style: { background: css(colour) } }), text);

function rampLegend({ black, white }, unit) {
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((at) => el("span", {}, `${+(black + at * (white - black)).toFixed(2)}${unit}`));
  const bar = el("div", { style: { background: `linear-gradient(to right, ${RAMP.map(css).join()})` } });
  return el("div", { class: "ramp" }, bar, el("div", {}, ticks));
}

function rampColour(share) {
  const at = share * (RAMP.length - 1);
  const low = Math.min(Math.floor(at), RAMP.length - 2);
  return [...RAMP[low].map((value, channel) => value + (at - low) * (RAMP[low + 1][channel] - value)), 255];
}

/** `colouring` turns a map's value, from 0 to 1, into RGBA. */
async function painted(job, name, colouring) {
  const map = await levels(job, name);
  const colours = Uint8ClampedArray.from(Array.from({ length: 256 }, (_, level) => colouring(level / 255)).flat());
  const [palette, pixels] = [colours, map.data].map(({ buffer }) => new Uint32Array(buffer));
  for (let at = 0; at < pixels.length; at++) pixels[at] = palette[map.data[4 * at]];
  return createImageBitmap(map);
}

/** The leading candidate's colour, as strong as its lead. A mix of the colours would match no swatch. */
async function paintedWeights(job, names) {
  const maps = await Promise.all(names.map((name) => levels(job, `weight_${name}.png`)));
  const [{ data }] = maps;
  for (let at = 0; at < data.length; at += 4) {
    let leader = 0;
    let most = 0;
    let next = 0;
    for (let index = 0; index < maps.length; index++) {
      const weight = maps[index].data[at];
      next = Math.max(next, Math.min(weight, most));
      if (weight > most) {
        most = weight;
        leader = index;
      }
    }
    data.set(CANDIDATE_COLOURS[leader], at);
    data[at + 3] = Math.sqrt(255 * (most - next));
  }
  return createImageBitmap(maps[0]);
}

/** `paint(job)` is called for each job's picture when it is first shown. */
function eachJob(paint) {
  const pictures = new Map();
  return (job) => pictures.get(job) ?? pictures.set(job, new Picture(() => paint(job))).get(job);
}

// A layer has a `job` if it shows what that job made. An original has none.

export function weightsOverlay(fusion) {
  const { candidates = {} } = fusion.result;
  const names = Object.keys(candidates);
  const weights = new Picture(() => paintedWeights(fusion, names));
  return `weight_${names[0]}.png` in fusion.artifacts && names.length <= CANDIDATE_COLOURS.length && {
    label: "Weights",
    legend: [
      names.map((name, index) => swatch(CANDIDATE_COLOURS[index], `${name} ${percent(candidates[name].share)}`)),
      el("small", {}, "Stronger colour, larger lead"),
    ],
    pictureFor: ({ job }) => (job === fusion ? weights : null),
  };
}

export function gamutOverlay(job) {
  const mask = new Picture(() => painted(job, "out_of_gamut.png", (outside) => [...OUT_OF_GAMUT, 255 * outside]));
  return "out_of_gamut.png" in job.artifacts && {
    label: "Out of gamut",
    legend: swatch(OUT_OF_GAMUT, `The press cannot print these colours: ${percent(job.result.out_of_gamut)} of the original`),
    pictureFor: () => mask,
  };
}

export function inkOverlay({ artifacts }) {
  const inkOf = eachJob((job) => painted(job, "ink.png", rampColour));
  return "ink.png" in artifacts && {
    label: "Ink",
    legend: [el("small", {}, "Total ink"), rampLegend(artifacts["ink.png"].scale, "%")],
    pictureFor: ({ job }) => job && inkOf(job),
  };
}

/** Each job's `loss.png` has a scale of its own, so all are put on one, which ends at `max`. */
export function lossOverlay(max) {
  const lossOf = eachJob((job) => {
    const { white } = job.artifacts["loss.png"].scale;
    return painted(job, "loss.png", (value) => rampColour(Math.min((value * white) / max, 1)));
  });
  return {
    label: "What is lost",
    legend: [el("small", {}, `Change in ΔE*ab, ${max} or more at the top`), rampLegend({ black: 0, white: max }, "")],
    pictureFor: ({ job }) => lossOf(job),
  };
}
