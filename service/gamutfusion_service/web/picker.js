// Choose files by dialog, by dropping them, or by taking the sample.

import { errorPlace } from "./activity.js";
import { button, el, fill } from "./dom.js";
import { chosenFiles, droppedFiles } from "./folders.js";
import { fileSize } from "./format.js";

export class Picker {
  #files = [];
  #label;
  #zone;

  constructor(view, name) {
    const root = view.querySelector(`[data-picker="${name}"]`);
    const { label, kinds = "JPEG, PNG, TIFF, PSD and more" } = root.dataset;
    const several = "several" in root.dataset;
    const [errors, attempt] = errorPlace();
    const onchange = ({ target }) => {
      if (target.files.length) attempt(() => this.#take(chosenFiles(target)));
      // So that the same file can be chosen again after it has changed.
      target.value = "";
    };
    const input = Object.assign(el("input", { type: "file", name, hidden: "", onchange }), { multiple: several });
    const folderInput = el("input", { type: "file", name: "folder", webkitdirectory: "", hidden: "", onchange });
    const folder = [button("Choose a folder…", () => folderInput.click(), { class: "link" }), folderInput];
    const sample = button("Use the sample", () => attempt(() => this.takeSample()), { class: "link" });
    this.#label = label;
    this.#zone = button(null, () => input.click(), { class: "drop" });
    this.#show(several ? "Drop files or a folder, or choose" : "Drop a file, or choose one", kinds);
    root.className = "field";
    const title = el("span", { class: "label" }, this.#label);
    fill(root, el("div", { class: "row apart" }, title, "sample" in root.dataset && sample), this.#zone, input, several && folder, errors);
    this.#acceptDrops(view.querySelectorAll("[data-picker]").length === 1 ? view : this.#zone, several, attempt);
  }

  get files() {
    if (!this.#files.length) throw new Error(`Choose the ${this.#label.toLowerCase()} first.`);
    return this.#files;
  }

  /** The chosen file of this name, if there is one. */
  named(name) {
    return this.#files.find((file) => file.name === name);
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
    if (!files.length) throw new Error("There is no file in that folder.");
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
    target.addEventListener("drop", ({ dataTransfer }) => {
      this.#zone.classList.remove("over");
      if (!dataTransfer.files.length) return;
      attempt(async () => {
        const files = await droppedFiles(dataTransfer);
        if (files.length > 1 && !several) throw new Error("Drop one file at a time.");
        this.#take(files);
      });
    });
  }
}
