// The controls around a stage: what is on each side, the zoom, and the overlay with its legend.

import { button, el, fill, segments } from "../dom.js";
import { errorNote } from "../messages.js";
import { Stage } from "./stage.js";

// From the worst to the best.
const QUALITIES = { loading: "Loading…", enlarged: "Enlarged preview", sharp: "" };

/**
 * A layer is `{label, picture}`, and `shown` is the two to start with, of which the left may be null.
 * An overlay is `{label, legend, pictureFor}`, where `pictureFor(layer)` is null if it does not apply.
 * It sends `change` when other things are shown.
 */
export class Viewer extends EventTarget {
  /** Under the picture. The caller may add controls of its own. */
  tools = el("div", { class: "row" });
  overlay = null;
  #layers;
  #choosers;
  #zoom = el("output", { "aria-label": "Zoom" });
  #badges = ["left", "right"].map((side) => el("span", { class: `badge ${side}` }));
  #legend = el("div", { class: "legend" });
  #errors = el("div", { class: "row", role: "alert" });
  #error;

  constructor({ size, layers, shown, overlays = [] }) {
    super();
    this.#layers = layers;
    this.#choosers = ["Left", "Right"].map((side, index) => {
      const options = [layers.map(({ label }) => el("option", {}, label)), index === 0 && el("option", {}, "No comparison")];
      return el("select", { "aria-label": `${side} side`, onchange: () => this.update() }, options);
    });
    this.stage = new Stage(size);
    this.stage.element.append(...this.#badges);
    this.stage.addEventListener("draw", () => this.#report());
    if (overlays.length) this.tools.append(this.#overlayChooser(overlays));
    const zoom = el("div", { class: "row" }, zoomButtons(this.stage), this.#zoom);
    this.element = el("div", { class: "stack" },
      el("div", { class: layers.length > 1 ? "bar" : "bar single" }, this.#choosers[0], zoom, this.#choosers[1]),
      this.stage.element,
      this.#errors,
      el("div", { class: "tools stack" }, this.tools, this.#legend),
    );
    this.shown = shown;
  }

  get shown() {
    return this.#choosers.map(({ selectedIndex }) => this.#layers[selectedIndex] ?? null);
  }

  set shown(layers) {
    this.#choosers.forEach((select, side) => {
      select.selectedIndex = layers[side] ? this.#layers.indexOf(layers[side]) : this.#layers.length;
    });
    this.update();
  }

  /** Resolves with the viewer once its first pictures are there. */
  async ready() {
    await Promise.all(this.shown.map((layer) => layer?.picture.preview()));
    return this;
  }

  /** Call it when a layer or the overlay has another picture. */
  update() {
    this.stage.sides = this.shown.map((layer) => layer && { picture: layer.picture, overlay: this.overlay?.pictureFor(layer) });
    for (const picture of this.#pictures) picture.error = null;
    this.stage.draw();
    this.dispatchEvent(new Event("change"));
  }

  get #pictures() {
    return this.stage.sides.flatMap((side) => [side?.picture, side?.overlay]).filter(Boolean);
  }

  #report() {
    const { zoom, states } = this.stage;
    const error = this.#pictures.find((picture) => picture.error)?.error;
    const loading = states.map((each) => each && each.includes("loading"));
    this.#zoom.value = `${Math.round(100 * zoom)}%`;
    this.stage.element.ariaBusy = !error && loading.includes(true);
    this.#badges.forEach((badge, side) => {
      const worst = Object.keys(QUALITIES).find((quality) => states[side] && states[side].includes(quality));
      badge.textContent = loading[side] && error ? "Not loaded" : (QUALITIES[worst] ?? "");
    });
    if (error !== this.#error) fill(this.#errors, error && [errorNote(error.message), button("Try again", () => this.update())]);
    this.#error = error;
  }

  #overlayChooser(overlays) {
    const oninput = ({ target }) => {
      this.stage.opacity = target.valueAsNumber;
      this.stage.draw();
    };
    const slider = el("input", { type: "range", min: 0, max: 1, step: 0.05, value: this.stage.opacity, oninput });
    const opacity = el("label", { class: "inline" }, "Opacity", slider);
    const choices = new Map([[null, "No overlay"], ...overlays.map((overlay) => [overlay, overlay.label])]);
    return segments("Overlay", choices, (overlay) => {
      this.overlay = overlay;
      fill(this.#legend, overlay && [overlay.legend, opacity]);
      this.update();
    });
  }
}

const zoomButtons = (stage) =>
  el("div", { class: "segments" },
    button("−", () => stage.step(-1), { "aria-label": "Zoom out" }),
    button("+", () => stage.step(1), { "aria-label": "Zoom in" }),
    button("Fit", () => stage.zoomTo(null)),
    button("1:1", () => stage.zoomTo(1)),
  );
