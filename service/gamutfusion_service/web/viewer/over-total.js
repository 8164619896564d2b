// The overlay that marks where plates have more ink than the operator allows.

import { button, el, fill } from "../dom.js";
import { percent } from "../format.js";
import { swatch } from "./overlays.js";
import { once, Picture } from "./picture.js";

const COLOUR = [0, 230, 90];

export class OverTotal {
  label = "Over the limit";
  #input = el("input", { type: "number", min: 0, step: "any", required: "" });
  #shares = el("span", { class: "stack", role: "status" });
  #find = button("Go to the highest", null, { class: "link" });
  #marked = new WeakMap();
  #latest = 0;

  constructor(limit) {
    this.#input.value = limit;
    this.legend = [el("label", { class: "inline" }, swatch(COLOUR, "Total ink over, %"), this.#input), this.#shares, this.#find];
  }

  /** `layers` are those of the viewer that may have `plates`, the delivered one first. */
  attach(viewer, layers) {
    const [delivered] = layers;
    this.#input.addEventListener("input", () => {
      this.#marked = new WeakMap();
      viewer.update();
    });
    // If plates cannot be loaded, the viewer says so.
    this.#find.addEventListener("click", () => this.#markedOf(delivered)?.find().then(({ worst }) => {
      // The place comes to the middle, where the divider's handle would cover it.
      viewer.shown = [null, delivered];
      viewer.stage.goTo(worst);
    }, () => {}));
    viewer.addEventListener("change", () => {
      if (viewer.overlay !== this) return;
      if (!layers.some((layer) => viewer.shown.includes(layer))) viewer.shown = [null, delivered];
      else this.#describe(layers.filter((layer) => viewer.shown.includes(layer))).catch(() => fill(this.#shares));
    });
  }

  pictureFor(layer) {
    return this.#markedOf(layer)?.picture ?? null;
  }

  #markedOf({ plates }) {
    if (!plates || !this.#input.validity.valid) return null;
    if (!this.#marked.has(plates)) {
      const find = once(() => plates.over(this.#input.valueAsNumber, COLOUR));
      this.#marked.set(plates, { find, picture: new Picture(async () => createImageBitmap((await find()).image)) });
    }
    return this.#marked.get(plates);
  }

  async #describe(layers) {
    const turn = ++this.#latest;
    if (!this.#input.validity.valid) return fill(this.#shares, "Enter a total of 0 or more.");
    fill(this.#shares, "Counting…");
    const lines = await Promise.all(layers.map(async (layer) => {
      if (!layer.plates) return el("span", {}, `${layer.label}: there are no plates`);
      const { share } = await this.#markedOf(layer).find();
      return el("span", {}, `${layer.label}: ${share ? `${percent(share)} of the area` : "nowhere"}`);
    }));
    if (turn === this.#latest) fill(this.#shares, lines);
  }
}
