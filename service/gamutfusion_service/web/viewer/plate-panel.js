// Switch a viewer's plates on and off, and give each one's ink under the pointer.

import { errorPlace } from "../activity.js";
import { button, el, fill } from "../dom.js";

const inPercent = (ink) => `${ink.toFixed(1)}%`;
// An RGB printer's driver chooses the ink, so its file has only levels.
const asLevel = (ink) => String(Math.round(255 - 2.55 * ink));

export class PlatePanel {
  #viewer;
  #layers;
  #describePlace;
  /** The names of the plates that are on, or null for all. */
  #chosen = null;
  #chips = [];
  #plates = el("div", { class: "plates" });
  #all = button("All plates", () => this.#choose(null), { class: "link" });
  #total = el("output", { "aria-label": "Total ink" });
  #notes = el("small", { role: "status", "aria-label": "Place" });
  #element;
  #attempt;
  #latest = 0;

  /**
   * `layers` are those of the viewer that may have `plates` and a `proof`, the delivered one first.
   * Call `update` when they have others. `describePlace` puts a pixel's column and row in words.
   */
  constructor(viewer, layers, describePlace = () => "") {
    [this.#viewer, this.#layers, this.#describePlace] = [viewer, layers, describePlace];
    const [errors, attempt] = errorPlace();
    this.#attempt = attempt;
    this.#element = el("div", { class: "field", role: "group", "aria-label": "Plates" }, this.#plates, el("div", { class: "row" }, this.#all, this.#notes), errors);
    viewer.tools.before(this.#element);
    viewer.stage.addEventListener("probe", () => this.#read());
    viewer.addEventListener("change", () => this.#read());
  }

  update() {
    const { plates } = this.#layers[0];
    this.#element.hidden = !plates;
    this.#chips = plates?.inks.map((ink) => this.#chip(ink, plates.isRgb)) ?? [];
    const total = !plates?.isRgb && this.#chips.length > 1 && el("div", { class: "plate" }, el("span", {}, "Total"), this.#total);
    fill(this.#plates, this.#chips.map(({ element }) => element), total);
    this.#show();
  }

  #chip({ name, colour }, isRgb) {
    const onchange = () => this.#choose(this.#chips.filter(({ tick }) => tick.checked).map((chip) => chip.name));
    const tick = el("input", { type: "checkbox", onchange });
    const value = el("output", { "aria-label": `${name} ink`, "aria-live": "off" });
    const element = el("div", { class: "plate", style: { borderTopColor: isRgb ? name : (colour ?? "") } },
      el("label", { class: "inline" }, tick, name),
      el("div", { class: "row apart" }, value, button("Alone", () => this.#choose([name]), { class: "link", "aria-label": `${name} alone` })),
    );
    return { name, tick, value, element };
  }

  #choose(names) {
    const [viewer, wasAll] = [this.#viewer, this.#chosen === null];
    this.#chosen = names?.length === this.#chips.length && names.length > 1 ? null : names;
    // Plates are first shown with nothing beside them, so that half of another version is not taken for them.
    if (this.#chosen && (wasAll || !viewer.shown.includes(this.#layers[0]))) viewer.shown = [null, this.#layers[0]];
    this.#show();
  }

  #show() {
    const isOn = ({ name }) => this.#chosen?.includes(name) ?? true;
    for (const chip of this.#chips) chip.tick.checked = isOn(chip);
    for (const layer of this.#layers.filter(({ plates }) => plates)) {
      layer.picture = (!this.#chosen && layer.proof) || layer.plates.picture(isOn);
    }
    this.#viewer.update();
  }

  /** The delivered file is read whatever is on show, and other versions while they are. */
  #read() {
    const { stage, shown } = this.#viewer;
    const [delivered, ...others] = this.#layers;
    const turn = ++this.#latest;
    const on = this.#chips.filter(({ tick }) => tick.checked).length;
    const isMix = on > 1 && shown.includes(delivered) && delivered.picture !== delivered.proof;
    const caution = isMix ? "Mixed plates have only roughly their colours." : on ? "" : "Every plate here is switched off.";
    for (const output of [...this.#chips.map(({ value }) => value), this.#total]) output.value = "–";
    this.#notes.textContent = caution || (stage.probe ? "" : "Point at the picture to read its inks.");
    if (!stage.probe || !delivered.plates) return;
    const read = [delivered, ...others.filter((layer) => layer.plates && shown.includes(layer))];
    const { inks, isRgb } = delivered.plates;
    const inWords = isRgb ? asLevel : inPercent;
    const totalOf = (amounts) => inPercent(amounts.reduce((sum, amount, index) => sum + (inks[index].colour ? amount : 0), 0));
    this.#attempt(async () => {
      const [own, ...theirs] = await Promise.all(read.map(({ plates }) => plates.inksAt(stage.probedFractions)));
      if (turn !== this.#latest) return;
      this.#chips.forEach(({ value }, index) => (value.value = inWords(own[index])));
      this.#total.value = totalOf(own);
      const versions = theirs.map((amounts, index) => `${read[index + 1].label}: ${amounts.map(inWords).join(", ")}${isRgb ? "" : `; total ${totalOf(amounts)}`}`);
      this.#notes.textContent = [this.#describePlace(stage.probe), ...versions, caution].filter(Boolean).join(" · ");
    });
  }
}
