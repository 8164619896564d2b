// Options as the controls of a form. An empty control stands for the service's default.

import { el } from "../dom.js";
import { profileById } from "../profiles.js";
import { asText, defaultOf, optionOf, OPTIONS, parsed, schemaOf } from "./options.js";

/** The option's control for a kind of job, inside its label. */
export function control({ name, label, unit, choices, placeholder, isText }, kind) {
  if (choices) {
    const allowed = schemaOf(kind, name).enum;
    const offered = choices.filter(([value]) => value === "" || !allowed || allowed.includes(value));
    return el("label", {}, label, el("select", { name }, offered.map(([value, text]) => el("option", { value }, text))));
  }
  if (!placeholder) return el("label", { class: "inline" }, el("input", { name, type: "checkbox" }), label);
  const input = el("input", { name, placeholder, ...(isText ? {} : { type: "number", step: "any" }) });
  return el("label", {}, unit ? `${label}, ${unit}` : label, input);
}

/** Undefined for a control that is empty. */
export function valueOf(input) {
  if (input.type === "checkbox") return input.checked || undefined;
  return input.value.trim() === "" ? undefined : parsed(input.value.trim());
}

export class OptionsForm {
  #form;
  #kind;
  #offered;

  /** Fill each `data-options` of the form with the options or groups that it names. */
  constructor(form, kind) {
    [this.#form, this.#kind] = [form, kind];
    this.#offered = [...form.querySelectorAll("[data-options]")].flatMap((holder) =>
      holder.dataset.options.split(" ")
        .flatMap((name) => optionOf(name) ?? OPTIONS.filter(({ group }) => group === name))
        .map((option) => ({ ...option, input: holder.appendChild(control(option, kind)).control })));
    form.addEventListener("change", () => this.#refresh());
    form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
  }

  /** Put these values into their controls. Null is the default. */
  show(options) {
    for (const { name, input } of this.#offered.filter((each) => each.name in options)) {
      const text = options[name] === defaultOf(this.#kind, name) ? "" : asText(options[name]);
      if (input.options && ![...input.options].some(({ value }) => value === text)) input.append(el("option", {}, text));
      Object.assign(input, input.type === "checkbox" ? { checked: text !== "" } : { value: text });
    }
    this.#refresh();
  }

  /** The options that differ from those of `preset`, or else from their defaults. */
  read(preset = {}) {
    const changed = this.#offered.filter(({ input }) => !input.disabled).flatMap(({ name, input }) => {
      const usual = defaultOf(this.#kind, name) ?? null;
      const value = valueOf(input) ?? usual;
      return asText(value) === asText(name in preset ? preset[name] : usual) ? [] : [[name, value]];
    });
    return Object.fromEntries(changed);
  }

  #refresh() {
    const { profile, greyscale, ink_limit } = this.#form.elements;
    const press = profileById(profile.value);
    if (!press || !ink_limit) return;
    const has = { ink: press.colour_space !== "rgb", cmyk: press.colour_space === "cmyk" && !greyscale.checked };
    for (const { input, needs } of this.#offered) input.disabled = has[needs] === false;
    ink_limit.placeholder = has.cmyk ? press.ink_limit : "CMYK only";
    // An option must not act unseen.
    for (const fold of this.#form.querySelectorAll("details")) {
      const count = this.#offered.filter(({ input }) => !input.disabled && valueOf(input) !== undefined && fold.contains(input)).length;
      fold.querySelector("summary small").textContent = count ? `${count} set` : "";
    }
  }
}
