// The inks of one pixel, in each press file that is on show.

import { el, fill, table } from "../dom.js";

export class Readout {
  element = el("div", { class: "readout", role: "status", "aria-label": "Inks at the pointer" });
  #wanted;
  #reading = false;

  /** `layers` each have a `label` and a `file`. `place` is a pixel's column and row, or null. */
  async show(layers, place) {
    this.#wanted = { layers, place };
    if (this.#reading) return;
    // The pointer moves faster than strips arrive, so places that it has already left are skipped.
    this.#reading = true;
    try {
      for (let shown; shown !== this.#wanted; ) await this.#read((shown = this.#wanted));
    } finally {
      this.#reading = false;
    }
  }

  async #read({ layers, place }) {
    const { columns } = layers[0].file;
    let values = [];
    try {
      if (place) values = await Promise.all(layers.map(({ file }) => file.valuesAt(place)));
    } finally {
      const rows = layers.map(({ label }, index) => [label, ...(values[index] ?? columns.map(() => "–"))]);
      fill(this.element, table([place ? `x ${place[0]}, y ${place[1]}` : "Point for inks", ...columns], rows));
    }
  }
}
