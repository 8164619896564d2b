// What can be ordered: the operator's presets, and a few common sizes for a shop that has none.

import { get } from "../api.js";
import { el, fill } from "../dom.js";

const SIZES = [
  ["Business card, 85 × 55 mm", "85 × 55"], ["A6 postcard", "A6"], ["DL leaflet", "DL"], ["A5 flyer", "A5"],
  ["A4 sheet", "A4"], ["Letter sheet", "Letter"], ["A3 poster", "A3"], ["A2 poster", "A2"],
].map(([title, trim_size]) => ({ title, options: { trim_size, bleed: 3, safe_margin: 3 } }));
const NONE = { title: "None: keep the file’s size", options: {} };

let presets = [];

export const presetNamed = (name) => presets.find((preset) => preset.name === name);

/** A product has `options`. One of the operator's also has a `name`, a `description` and perhaps a `profile`. */
export const chosenProduct = ({ selectedIndex }) => [NONE, ...presets, ...SIZES][selectedIndex] ?? NONE;

export async function loadProducts() {
  const select = document.querySelector("[data-products]");
  const chosen = select.value;
  presets = (await get("v1/presets")).presets.filter(({ kinds }) => kinds.includes("pdf"));
  const choice = ({ title, name }) => el("option", {}, title ?? name);
  const group = (label, products) => products.length > 0 && el("optgroup", { label }, products.map(choice));
  fill(select, choice(NONE), group("This shop", presets), group("Common sizes", SIZES));
  select.selectedIndex = Math.max([...select.options].findIndex(({ value }) => value === chosen), 0);
}
