// Show a PDF's pages before and after, beside findings that point to their place.

import { errorPlace } from "../activity.js";
import { download } from "../api.js";
import { picture } from "../artifacts.js";
import { curlCard } from "../curl.js";
import { button, card, el, sentence } from "../dom.js";
import { count } from "../format.js";
import { fieldsOf, pressFileName } from "../jobs/orders.js";
import { Picture } from "../viewer/picture.js";
import { Viewer } from "../viewer/viewer.js";
import { offering, resultHead } from "./result-head.js";

const SEVERITIES = { error: "Error", warning: "Warning", info: "Note" };
const VERSIONS = { original: "Before", proof: "After" };

/** A finding's box as left, top, right and bottom in a picture of its page, or null if it lies outside. */
function placeOf(box, { box: [left, bottom, right, top], rotation }, { width, height }) {
  let corners = [box.slice(0, 2), box.slice(2)].map(([x, y]) => [(x - left) / (right - left), (top - y) / (top - bottom)]);
  for (let turned = 0; turned < rotation; turned += 90) corners = corners.map(([x, y]) => [1 - y, x]);
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => corners.map((corner) => corner[axis]).sort((a, b) => a - b));
  if (x1 < 0 || y1 < 0 || x0 > 1 || y0 > 1) return null;
  return [Math.max(x0, 0) * width, Math.max(y0, 0) * height, Math.min(x1, 1) * width, Math.min(y1, 1) * height];
}

/** Gives the viewer's element, and `point(finding)`. It is null if the job drew no pages. */
async function pageViewer(job, onTurn) {
  const { pages, page_geometry = [] } = job.result;
  const numbers = Array.from({ length: pages }, (_, index) => index + 1);
  // A page that is past the limits on drawing lacks its pictures.
  const has = (stem, page) => `${stem}_${page}.png` in job.artifacts;
  const layers = Object.entries(VERSIONS).filter(([stem]) => numbers.some((page) => has(stem, page))).map(([stem, label]) => ({ stem, label }));
  const drawn = numbers.filter((page) => layers.every(({ stem }) => has(stem, page)));
  if (!layers.length || !drawn.length) return null;
  const [errors, attempt] = errorPlace();
  const number = el("input", { type: "number", min: 1, max: pages, value: drawn[0], onchange: () => turn(number.valueAsNumber || current) });
  const note = el("small", { role: "status" });
  let [current, latest] = [drawn[0], 0];

  async function load(page) {
    const pictures = layers.map(({ stem }) => new Picture(() => picture(job, `${stem}_${page}.png`)));
    const [size] = await Promise.all(pictures.map((each) => each.preview()));
    return { pictures, size };
  }

  async function show(page, finding) {
    const mine = ++latest;
    number.value = page;
    if (!drawn.includes(page)) {
      note.textContent = `Page ${page} could not be drawn. This is page ${current}.`;
      return;
    }
    const { pictures, size } = await load(page).catch((error) => {
      number.value = current;
      throw error;
    });
    if (mine !== latest) return;
    current = page;
    layers.forEach((layer, index) => (layer.picture = pictures[index]));
    viewer.stage.resize(size);
    viewer.update();
    const place = finding?.box && page_geometry.length && placeOf(finding.box, page_geometry[page - 1], size);
    if (place) viewer.stage.mark(place);
    const outside = finding?.box && page_geometry.length ? "This finding lies outside the visible page." : "This finding is about the whole page.";
    note.textContent = finding && !place ? outside : "";
  }

  function turn(page) {
    onTurn();
    attempt(() => show(Math.min(Math.max(Math.round(page), 1), pages)));
  }

  const { pictures, size } = await load(current);
  layers.forEach((layer, index) => (layer.picture = pictures[index]));
  const viewer = new Viewer({ size, layers, shown: [layers.at(-2), layers.at(-1)] });
  viewer.tools.append(
    el("div", { class: "segments" },
      button("‹", () => turn(number.valueAsNumber - 1), { "aria-label": "Previous page" }),
      button("›", () => turn(number.valueAsNumber + 1), { "aria-label": "Next page" }),
    ),
    el("label", { class: "inline" }, "Page", number, `of ${pages}`),
    note,
  );
  viewer.element.append(errors);
  const point = (finding) => attempt(async () => {
    await show(finding.page, finding);
    viewer.stage.element.scrollIntoView({ block: "nearest" });
  });
  return { element: viewer.element, point };
}

/** Findings with the same words are listed once, with a button for each page. */
function findingsList(findings, offer, onChoice) {
  const groups = [...Map.groupBy(findings, ({ detail }) => detail).values()];
  const item = (group) => {
    const [{ severity, detail }] = group;
    const pageButton = (finding) => {
      const attributes = { "aria-label": `Show on page ${finding.page}`, "aria-pressed": false };
      const label = group.length > 1 ? finding.page : `Show on page ${finding.page}`;
      return button(label, ({ currentTarget }) => onChoice(finding, currentTarget), attributes);
    };
    return el("li", { class: `note ${severity}` },
      el("p", {}, el("b", {}, SEVERITIES[severity]), " ", sentence(detail)),
      el("div", { class: "pages" }, group.length > 1 && el("small", {}, "Pages"), group.map(pageButton)),
      offer(group[0]),
    );
  };
  const ranked = Object.keys(SEVERITIES).flatMap((severity) => groups.filter(([first]) => first.severity === severity));
  return el("ul", { class: "findings" }, ranked.map(item));
}

/** A conversion reports on what it changed. Only a preflight looks at resolution, bleed and thin lines. */
function nextStep(outcome, again) {
  const [errors, attempt] = errorPlace();
  if (outcome.job.kind === "preflight") return el("div", {}, button("Convert this PDF", () => again({ kind: "pdf" })));
  const preflight = () => attempt(async () => {
    const file = new File([await download(outcome.job, "print.pdf")], pressFileName(outcome));
    // The converted file names its own colour space.
    const { source_profile, ...options } = outcome.order.options;
    again({ kind: "preflight", file, options });
  });
  return [el("div", {}, button("Preflight the press file", preflight)), errors];
}

/** `again` runs the order with changes. Another program's job has neither. */
export async function pdfResult(outcome, again) {
  const { order, job } = outcome;
  const { verdict, findings, pages, pdfx, pdf_standard } = job.result;
  const press = (chosen) => listed.querySelectorAll("[aria-pressed]").forEach((each) => (each.ariaPressed = each === chosen));
  const viewer = await pageViewer(job, press);
  const listed = findingsList(findings, offering(outcome, again), (finding, chosen) => {
    press(chosen);
    viewer.point(finding);
  });
  if (!viewer) listed.querySelectorAll(".pages button").forEach((each) => (each.disabled = true));
  const summary = {
    pass: ["Pass.", findings.some(({ severity }) => severity === "warning") ? "Read the warnings before you print." : "Nothing was found wrong."],
    fail: ["Fail.", "The PDF is not ready for the press."],
  }[verdict];
  const report = card("Findings",
    el("p", { class: "lead" }, el("strong", { class: verdict }, summary[0]), " ", summary[1]),
    findings.length > 0 && listed,
    again && nextStep(outcome, again),
  );
  const source = [job.kind === "preflight" ? "Preflight" : pdf_standard === "x1a" ? "PDF/X-1a" : pdfx ? "PDF/X-4" : "Not PDF/X", count(pages, "page")].join(" · ");
  return [
    // The verdict says the same as this warning.
    resultHead(outcome, again, source, job.warnings.filter(({ code }) => code !== "pdf_has_errors")),
    viewer ? el("div", { class: "cards document" }, viewer.element, report) : report,
    order && curlCard(order.kind, fieldsOf(order)),
  ];
}
