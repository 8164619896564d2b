// The viewer of a PDF's pages, with their plates, their trim, bleed and safe margin, and the places of findings.

import { errorPlace } from "../activity.js";
import { picture } from "../artifacts.js";
import { button, el } from "../dom.js";
import { OverTotal } from "../viewer/over-total.js";
import { Picture } from "../viewer/picture.js";
import { PlatePanel } from "../viewer/plate-panel.js";
import { Plates } from "../viewer/plates.js";
import { Viewer } from "../viewer/viewer.js";

const GUIDES = { bleed: "Bleed", trim: "Trim", safe: "Safe margin" };
// The service lets a total pass the limit by this many percent, which drawing in whole levels can add.
const ROUNDING = 1;

/** A box of the page as left, top, right and bottom in a picture of it, or null if it lies outside. */
function placeOf(box, { box: [left, bottom, right, top], rotation }, { width, height }) {
  let corners = [box.slice(0, 2), box.slice(2)].map(([x, y]) => [(x - left) / (right - left), (top - y) / (top - bottom)]);
  for (let turned = 0; turned < rotation; turned += 90) corners = corners.map(([x, y]) => [1 - y, x]);
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => corners.map((corner) => corner[axis]).sort((a, b) => a - b));
  if (x1 < 0 || y1 < 0 || x0 > 1 || y0 > 1) return null;
  return [Math.max(x0, 0) * width, Math.max(y0, 0) * height, Math.min(x1, 1) * width, Math.min(y1, 1) * height];
}

/** Null if the job did not make them all. */
function platesOf(job, page, size) {
  const { page_facts = [], page_geometry, findings, ink_limit } = job.result;
  const { inks = [], ink_colours, max_ink } = page_facts[page - 1] ?? {};
  const plates = inks.map((name, index) => ({ name, artifact: `plate_${page}_${index + 1}.png`, colour: ink_colours?.[index] }));
  if (!ink_colours || !plates.every(({ artifact }) => artifact in job.artifacts)) return null;
  // Two objects that only meet can share a pixel, so whether a page is over the limit is for the service to say.
  const isOver = findings.some((each) => each.code === "total_ink" && each.page === page) || job.options.severities.total_ink;
  const highest = isOver ? max_ink : Math.min(max_ink, ink_limit ?? Infinity);
  const geometry = page_geometry[page - 1];
  return new Plates(job, plates, { highest, slack: ROUNDING, counted: placeOf(geometry.bleed, geometry, size) });
}

function guideLegend(geometry, onToggle) {
  const tick = el("input", { type: "checkbox", checked: "", onchange: () => onToggle(tick.checked) });
  const keys = Object.entries(GUIDES).filter(([name]) => geometry[name]).map(([name, label]) => el("span", { class: `key ${name}` }, label));
  return keys.length > 0 && el("div", { class: "legend" }, el("label", { class: "inline" }, tick, "Guides"), keys);
}

/** Gives the viewer's element, and `point(finding)`; or null if the job drew no page. `onTurn` is told of each page. */
export function pageViewer(job, onTurn) {
  const { pages, page_geometry = [], ink_limit } = job.result;
  // A page that is past the limits on drawing lacks its pictures.
  const has = (stem, page) => `${stem}_${page}.png` in job.artifacts;
  const numbers = Array.from({ length: pages }, (_, index) => index + 1);
  const stems = ["original", "proof"].filter((stem) => numbers.some((page) => has(stem, page)));
  const drawn = numbers.filter((page) => stems.every((stem) => has(stem, page)));
  if (!stems.length || !drawn.length) return null;

  const original = stems.includes("original") && { label: job.kind === "preflight" ? "As it came" : "Original colours" };
  // A check makes no proof, so its plates are laid over each other here.
  const printed = (stems.includes("proof") || job.options.plates) && { label: stems.includes("proof") ? "Press file" : "Its plates" };
  const layers = [original, printed].filter(Boolean).map((layer) => Object.assign(layer, { picture: new Picture(() => new Promise(() => {})) }));
  const overTotal = job.options.plates && ink_limit && new OverTotal(ink_limit);
  const first = stems.includes("proof") ? printed : original;
  const viewer = new Viewer({ size: { width: 1, height: 1 }, layers, shown: [null, first], overlays: [overTotal].filter(Boolean) });
  const panel = printed && new PlatePanel(viewer, [printed]);
  if (overTotal) overTotal.attach(viewer, [printed]);
  const [errors, attempt] = errorPlace();
  const number = el("input", { type: "number", min: 1, max: pages, value: drawn[0], onchange: () => turn(number.valueAsNumber || current) });
  const note = el("small", { role: "status" });
  let [current, latest] = [drawn[0], 0];

  async function show(page, finding) {
    const mine = ++latest;
    number.value = page;
    if (!drawn.includes(page)) {
      note.textContent = `Page ${page} could not be drawn. This is page ${current}.`;
      return;
    }
    const pictures = Object.fromEntries(stems.map((stem) => [stem, new Picture(() => picture(job, `${stem}_${page}.png`))]));
    const size = await pictures[stems.at(-1)].preview().catch((error) => {
      number.value = current;
      throw error;
    });
    if (mine !== latest) return;
    current = page;
    const geometry = page_geometry[page - 1];
    const placesOf = (boxes) => (geometry ? boxes.filter(Boolean).map((box) => placeOf(box, geometry, size)).filter(Boolean) : []);
    if (original) original.picture = pictures.original;
    if (printed) Object.assign(printed, { proof: pictures.proof, plates: platesOf(job, page, size), picture: pictures.proof ?? pictures.original });
    viewer.stage.guides = Object.keys(GUIDES).flatMap((name) => placesOf([geometry?.[name]]).map((area) => ({ area, style: `guide ${name}` })));
    viewer.stage.resize(size);
    if (panel) panel.update();
    else viewer.update();
    const places = finding ? placesOf(finding.boxes?.length ? finding.boxes : [finding.box]) : [];
    if (places.length) viewer.stage.mark(places);
    note.textContent = finding && !places.length ? "This finding is about the whole page, or lies outside it." : "";
    onTurn(page, finding);
  }

  const turn = (page) => attempt(() => show(Math.min(Math.max(Math.round(page), 1), pages)));
  const paging = pages > 1 && [
    el("div", { class: "segments" },
      button("‹", () => turn(number.valueAsNumber - 1), { "aria-label": "Previous page" }),
      button("›", () => turn(number.valueAsNumber + 1), { "aria-label": "Next page" }),
    ),
    el("label", { class: "inline" }, "Page", number, `of ${pages}`),
  ];
  const guides = guideLegend(page_geometry[drawn[0] - 1] ?? {}, (isOn) => viewer.stage.element.classList.toggle("unguided", !isOn));
  viewer.stage.element.after(el("div", { class: "row apart" }, el("div", { class: "row" }, paging, note), guides));
  viewer.element.append(errors);
  turn(current);

  const point = (finding) => attempt(async () => {
    await show(finding.page, finding);
    viewer.stage.element.scrollIntoView({ block: "nearest" });
  });
  return { element: viewer.element, point };
}
