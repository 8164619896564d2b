// What an operator checks in a job's print.tif: its real pixels, its plates and its ink.

import { downloadPart } from "../api.js";
import { picture } from "../artifacts.js";
import { once, Picture } from "../viewer/picture.js";
import { proofing } from "./icc.js";
import { overviewOf, totalAt } from "./overview.js";
import { openTiff } from "./tiff.js";

export const OVER_TOTAL = [0, 230, 90];

const PLATES = {
  cmyk: { C: "Cyan", M: "Magenta", Y: "Yellow", K: "Black" },
  rgb: { R: "Red", G: "Green", B: "Blue" },
  grey: { K: "Black" },
};

/** `signal` and `onProgress` are for going through the whole file, which happens only once it is needed. */
export async function openPressFile(job, reading) {
  return new PressFile(job, await openTiff((start, length) => downloadPart(job, "print.tif", start, length)), reading);
}

class PressFile {
  #overview;

  constructor(job, tiff, reading) {
    this.tiff = tiff;
    this.#overview = once(() => overviewOf(tiff, reading));
    /** The names of the plates, by their letters. */
    this.plateNames = PLATES[tiff.space];
    this.plates = Object.keys(this.plateNames).map((_, channel) => this.#picture((block) => this.#plate(block, channel)));
    const colouring = once(async () => proofing(await tiff.readProfile(), tiff.full));
    const proof = "proof.png" in job.artifacts ? () => picture(job, "proof.png") : undefined;
    this.composite = this.#picture(async (block) => this.#painted(block, await colouring()), proof);
  }

  /** The areas with more than `limit` percent of ink. */
  over(limit) {
    const { channels, full } = this.tiff;
    const [marked] = new Uint32Array(Uint8Array.of(...OVER_TOTAL, 255).buffer);
    return this.#picture(({ width, height, samples, peaks }) => {
      const image = new ImageData(width, height);
      const pixels = new Uint32Array(image.data.buffer);
      for (let at = 0; at < pixels.length; at++) {
        if (100 * (peaks ? peaks[at] : totalAt(samples, at * channels)) > limit * full) pixels[at] = marked;
      }
      return image;
    });
  }

  async pixelsOver(limit) {
    const { histogram } = await this.#overview();
    return histogram.reduce((sum, count, total) => (100 * total > limit * this.tiff.full ? sum + count : sum), 0);
  }

  async placeOfHighestTotal() {
    return (await this.#overview()).highest;
  }

  get columns() {
    const { space, hasAlpha } = this.tiff;
    return [...Object.keys(this.plateNames), ...(space === "cmyk" ? ["Total"] : []), ...(hasAlpha ? ["Alpha"] : [])];
  }

  /** One text for each of `columns`. An RGB printer's driver chooses the ink, so its file has only levels. */
  async valuesAt([left, top]) {
    const { space, colours, full } = this.tiff;
    const samples = [...(await this.tiff.block({ left, top, width: 1, height: 1 })).samples];
    const percent = (level) => `${((100 * level) / full).toFixed(1)}%`;
    const values = {
      cmyk: () => [...samples.slice(0, 4), totalAt(samples, 0)].map(percent),
      rgb: () => samples.slice(0, 3).map(String),
      grey: () => [percent(full - samples[0])],
    }[space]();
    return [...values, ...samples.slice(colours).map(percent)];
  }

  #picture(paint, preview = async () => createImageBitmap(await paint(await this.#overview()))) {
    return new Picture(preview, async (area) => createImageBitmap(await paint(await this.tiff.block(area))));
  }

  /** As on film, solid ink is black. */
  #plate(block, channel) {
    const { space, full } = this.tiff;
    const [paper, step] = space === "cmyk" ? [255, -255 / full] : [0, 255 / full];
    return this.#painted(block, (samples, at, rgba, to) => {
      rgba[to] = rgba[to + 1] = rgba[to + 2] = paper + step * samples[at + channel];
    });
  }

  #painted({ width, height, samples }, colouring) {
    const { channels, colours, hasAlpha, full } = this.tiff;
    const image = new ImageData(width, height);
    const { data } = image;
    for (let at = 0, to = 0; at < samples.length; at += channels, to += 4) {
      colouring(samples, at, data, to);
      data[to + 3] = hasAlpha ? (255 * samples[at + colours]) / full : 255;
    }
    return image;
  }
}
