// The viewer of a conversion, with what it reads from the press files: plates, inks and real pixels.

import { errorPlace } from "../activity.js";
import { download, runJob } from "../api.js";
import { picture } from "../artifacts.js";
import { button, el, errorNote, fill, hint, segments } from "../dom.js";
import { count, percent } from "../format.js";
import { hide } from "../jobs/notes.js";
import { openPressFile, OVER_TOTAL } from "../press/press-file.js";
import { Readout } from "../press/readout.js";
import { gamutOverlay, inkOverlay, swatch, weightsOverlay } from "../viewer/overlays.js";
import { Picture } from "../viewer/picture.js";
import { Viewer } from "../viewer/viewer.js";

// The original comes as one picture, which the browser must hold whole.
const MAX_ORIGINAL_PIXELS = 50e6;

/** Marks where a press file has more ink than the operator allows. */
class OverTotal {
  label = "Over a total";
  #input = el("input", { type: "number", min: 0, max: 400, step: "any", required: "" });
  #shares = el("span", { class: "stack", role: "status" });
  #pictures = new Map();
  #latest = 0;

  constructor(limit, { onChange, onFind }) {
    this.#input.value = limit;
    this.#input.addEventListener("input", () => {
      this.#pictures.clear();
      onChange();
    });
    this.legend = [
      el("label", { class: "inline" }, swatch(OVER_TOTAL, "Total ink over, %"), this.#input),
      this.#shares,
      button("Go to the highest", onFind, { class: "link" }),
    ];
  }

  pictureFor({ file }) {
    if (!file || !this.#input.validity.valid) return null;
    if (!this.#pictures.has(file)) this.#pictures.set(file, file.over(this.#input.valueAsNumber));
    return this.#pictures.get(file);
  }

  async count(layers) {
    const turn = ++this.#latest;
    if (!this.#input.validity.valid) return fill(this.#shares, "Enter a total from 0 to 400.");
    fill(this.#shares, "Counting…");
    const lines = await Promise.all(layers.map(async ({ label, file }) => {
      const pixels = await file.pixelsOver(this.#input.valueAsNumber);
      const share = percent(pixels / (file.tiff.width * file.tiff.height));
      return el("span", {}, `${label}: ${pixels ? `${count(pixels, "pixel")}, ${share}` : "no pixel"}`);
    }));
    if (turn === this.#latest) fill(this.#shares, lines);
  }
}

function plateChooser(viewer, layers) {
  const names = Object.entries(layers[0].file.plateNames);
  let last = null;
  const chooser = segments("Plate", new Map([[null, "Composite"], ...names.map(([letter], index) => [index, letter])]), (plate) => {
    for (const layer of layers) layer.picture = layer.file.plates[plate] ?? layer.file.composite;
    // A plate is first shown alone, so that half of another conversion's is not taken for it.
    viewer.shown = last === null && plate !== null ? [null, layers[0]] : viewer.shown;
    last = plate;
  });
  names.forEach(([letter, name], index) => Object.assign(chooser.children[index + 1], { title: name, ariaLabel: `${letter}: ${name}` }));
  return chooser;
}

/** Offers the original's real pixels once its preview is enlarged. They need a job of their own. */
function realOriginal(viewer, original, { order, job }, signal) {
  const [errors, attempt] = errorPlace();
  const { width, height } = job.result.source;
  const note = hint();
  const load = button("Load the original’s real pixels", () => attempt(async () => {
    const { page, source_profile, transparency } = order.options;
    const options = { page, source_profile, transparency, algorithm: "icc_relative_bpc", scores: false, full_size: true, original_preview: true };
    const onProgress = ({ stage }) => (note.textContent = stage);
    load.disabled = true;
    try {
      const whole = await runJob("mapping", { image: order.file, profile: order.profile, options }, { signal, onProgress, onAccepted: hide });
      const pixels = await createImageBitmap(await download(whole, "original.png"));
      original.picture = new Picture(original.picture.preview, (area) => createImageBitmap(pixels, area.left, area.top, area.width, area.height));
      load.remove();
      viewer.update();
    } finally {
      load.disabled = false;
      note.textContent = "";
    }
  }));
  const row = el("div", { class: "row", hidden: "" }, load, note, errors);
  viewer.stage.addEventListener("draw", () => {
    const enlarged = viewer.shown.some((layer, side) => layer === original && viewer.stage.states[side]?.[0] === "enlarged");
    row.hidden = !(enlarged && load.isConnected && order?.file && width * height <= MAX_ORIGINAL_PIXELS);
  });
  return row;
}

/** Aborts once the element has been in the page and has left it. */
function abortOnRemoval(element, controller) {
  let wasShown = false;
  new ResizeObserver(() => {
    if (wasShown && !element.isConnected) controller.abort();
    wasShown ||= element.isConnected;
  }).observe(element);
}

/** `versions` are `{label, job}`, the delivered one first. Also gives its TIFF's layout, if that could be read. */
export async function inspector(outcome, versions) {
  const { job } = outcome;
  const { source } = job.result;
  const [errors, attempt] = errorPlace();
  const controller = new AbortController();
  const reading = el("small");
  const onProgress = (fraction) => (reading.textContent = fraction < 1 ? `Reading the press file: ${Math.floor(100 * fraction)}%` : "");
  const files = await Promise.all(versions.map((version) => openPressFile(version.job, { signal: controller.signal, onProgress })))
    .catch((error) => {
      // The proofs and the download may still work.
      fill(errors, errorNote(error.message));
      return [];
    });
  const [file] = files;
  const artifact = (from, name) => new Picture(() => picture(from, name));
  const layers = versions.map((version, index) => (
    { ...version, file: files[index], picture: files[index]?.composite ?? artifact(version.job, "proof.png") }
  ));
  const original = "original.png" in job.artifacts ? { label: "Original", picture: artifact(job, "original.png") } : null;
  const overTotal = file?.tiff.space === "cmyk" && new OverTotal(job.result.ink.limit, {
    onChange: () => viewer.update(),
    onFind: () => attempt(async () => {
      // The pixel comes to the middle, where the divider's handle would cover it.
      viewer.shown = [null, layers[0]];
      viewer.stage.goTo(await file.placeOfHighestTotal());
    }),
  });
  const viewer = new Viewer({
    size: source,
    layers: [original, ...layers].filter(Boolean),
    shown: [layers[1] ?? original, layers[0]],
    overlays: [gamutOverlay(job), inkOverlay(job), overTotal, weightsOverlay(job)].filter(Boolean),
    labels: Math.max(source.width, source.height) > job.options.preview_size ? { real: "Real pixels" } : {},
  });
  viewer.tools.append(reading);
  viewer.element.append(realOriginal(viewer, original, outcome, controller.signal), errors);
  abortOnRemoval(viewer.element, controller);

  if (file) {
    const readout = new Readout();
    // The delivered file is read whatever is on show.
    const read = () => [{ ...layers[0], label: "Press file" }, ...layers.slice(1).filter((layer) => viewer.shown.includes(layer))];
    const showInks = () => attempt(() => readout.show(read(), viewer.stage.probe));
    viewer.tools.prepend(plateChooser(viewer, layers));
    viewer.element.querySelector(".tools").append(readout.element);
    viewer.stage.addEventListener("probe", showInks);
    viewer.addEventListener("change", () => {
      showInks();
      if (viewer.overlay === overTotal) attempt(() => overTotal.count(read()));
    });
    showInks();
  }
  await viewer.ready();
  return { element: viewer.element, tiff: file?.tiff };
}
