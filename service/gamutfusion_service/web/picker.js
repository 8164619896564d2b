// Choose files by dialog, by dropping them, or by taking the sample.

import { errorPlace } from "./activity.js";
import { button, el, fill } from "./dom.js";
import { fileSize } from "./format.js";

export class Picker {
  #files = [];
  #label;
  #zone;

  constructor(view, name) {
    const root = view.querySelector(`[data-picker="${name}"]`);
    const { label, kinds = "JPEG, PNG, TIFF, PSD and more" } = root.dataset;
    const input = el("input", { type: "file", name, hidden: "" });
    input.multiple = "several" in root.dataset;
    input.addEventListener("change", () => {
      if (input.files.length) this.#take([...input.files]);
      // So that the same file can be chosen again after it has changed.
      input.value = "";
    });
    const [errors, attempt] = errorPlace();
    const sample = button("Use the sample", () => attempt(() => this.takeSample()), { class: "link" });
    this.#label = label;
    this.#zone = button(null, () => input.click(), { class: "drop" });
    this.#show(input.multiple ? "Drop files, or choose some" : "Drop a file, or choose one", kinds);
    root.className = "field";
    const title = el("span", { class: "label" }, this.#label);
    fill(root, el("div", { class: "row apart" }, title, "sample" in root.dataset && sample), this.#zone, input, errors);
    this.#acceptDrops(view.querySelectorAll("[data-picker]").length === 1 ? view : this.#zone, input.multiple, attempt);
  }

  get files() {
    if (!this.#files.length) throw new Error(`Choose the ${this.#label.toLowerCase()} first.`);
    return this.#files;
  }

  get file() {
    return this.files[0];
  }

  async takeSample() {
    const reply = await fetch("web/sample.jpg").catch(() => null);
    if (!reply?.ok) throw new Error("The sample cannot be loaded. Check that the service is running.");
    this.#take([new File([await reply.blob()], "astronaut.jpg")]);
  }

  #take(files) {
    this.#files = files;
    this.#zone.classList.add("chosen");
    this.#show(files.length > 1 ? `${files.length} files` : files[0].name, fileSize(files.reduce((sum, { size }) => sum + size, 0)));
  }

  #show(title, detail) {
    fill(this.#zone, el("span", {}, title), el("small", {}, detail));
    this.#zone.setAttribute("aria-label", `${this.#label}: ${title}`);
  }

  #acceptDrops(target, several, attempt) {
    target.addEventListener("dragover", () => this.#zone.classList.add("over"));
    target.addEventListener("dragleave", () => this.#zone.classList.remove("over"));
    target.addEventListener("drop", ({ dataTransfer: { files } }) => {
      this.#zone.classList.remove("over");
      attempt(() => {
        if (files.length > 1 && !several) throw new Error("Drop one file at a time.");
        if (files.length) this.#take([...files]);
      });
    });
  }
}
