// The plates that a job wrote for one picture or page: alone, laid over each other, and added up.

import { greys } from "../artifacts.js";
import { once, Picture } from "./picture.js";

const LEVELS_PER_PERCENT = 2.55;

/** For red, green and blue, the fraction that each level of a plate lets through. */
const filterOf = (colour) => [1, 3, 5].map((at) => {
  const solid = parseInt(colour.slice(at, at + 2), 16) / 255;
  return Float32Array.from({ length: 256 }, (_, level) => solid + ((1 - solid) * level) / 255);
});

export class Plates {
  #films;
  #totals;
  #slack;

  /**
   * Each of `inks` has a `name`, an `artifact` and a `colour`, which is null if it is not seen and does not count.
   * `highest` is the job's own figure for the most ink. A total is over a limit only within the area `counted`, and
   * by more than `slack`.
   */
  constructor(job, inks, { highest, slack = 0, counted, isRgb = false }) {
    Object.assign(this, { inks, highest, isRgb });
    this.#slack = slack;
    // As on film, 0 is solid ink.
    this.#films = once(() => Promise.all(inks.map(({ artifact }) => greys(job, artifact))));
    this.#totals = once(async () => {
      const films = (await this.#films()).filter((_, index) => inks[index].colour);
      const [{ width, height }] = films;
      const [left, top, right, bottom] = counted?.map(Math.round) ?? [0, 0, width, height];
      const totals = new Uint16Array(width * height);
      for (const { pixels } of films) {
        for (let y = top; y < bottom; y++) for (let at = y * width + left; at < y * width + right; at++) totals[at] += 255 - pixels[at];
      }
      return { width, height, totals, area: (right - left) * (bottom - top) };
    });
  }

  /** Each ink in percent, at a place that is given as fractions of the width and the height. */
  async inksAt([across, down]) {
    const at = ({ width, height }) => Math.floor(down * height) * width + Math.floor(across * width);
    return (await this.#films()).map((film) => (255 - film.pixels[at(film)]) / LEVELS_PER_PERCENT);
  }

  /** One plate is shown as its film. Several are tinted and laid over each other, which is no proof. */
  picture(isOn) {
    const chosen = this.inks.flatMap((ink, index) => (isOn(ink) ? [{ ...ink, index }] : []));
    return new Picture(async () => {
      const films = await this.#films();
      const image = new ImageData(films[0].width, films[0].height);
      const data = image.data.fill(255);
      for (const { colour, index } of chosen) {
        const { pixels } = films[index];
        filterOf(chosen.length === 1 ? "#000000" : (colour ?? "#ffffff")).forEach((filter, channel) => {
          for (let at = 0; at < pixels.length; at++) data[4 * at + channel] *= filter[pixels[at]];
        });
      }
      return createImageBitmap(image);
    });
  }

  /** Gives an `image` that has `colour` where the total is over `limit`, the `share` of those places, and the `worst`. */
  async over(limit, colour) {
    const { width, height, totals, area } = await this.#totals();
    const most = limit >= this.highest ? Infinity : ((limit + this.#slack) * 255) / 100;
    const image = new ImageData(width, height);
    const [pixels, [marked]] = [image.data, Uint8Array.of(...colour, 255)].map(({ buffer }) => new Uint32Array(buffer));
    let [count, worst] = [0, 0];
    for (let at = 0; at < totals.length; at++) {
      if (totals[at] > totals[worst]) worst = at;
      if (totals[at] <= most) continue;
      pixels[at] = marked;
      count++;
    }
    return { image, share: count / area, worst: [((worst % width) + 0.5) / width, (Math.floor(worst / width) + 0.5) / height] };
  }
}
