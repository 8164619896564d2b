// Offer to run a job again with the option that a warning names.

import { onSubmit } from "../activity.js";
import { el } from "../dom.js";
import { control, inWords, optionOf, valueOf } from "./options.js";

// Such as "Set `k_only` to `black`", "Set `ink_limit` to 300" or "Choose with `page`".
const ADVICE = /\b(?:[Ss]et|with|name it in) `(\w+)`(?: to (?:`(\w+)`|(\d+(?:\.\d+)?)))?/;

/** `again` is given the options to change. Where the advice has no value, a control asks for one. */
export function offer(detail, kind, again) {
  const [, name, word, number] = ADVICE.exec(detail) ?? [];
  const advised = number ? Number(number) : word;
  const option = optionOf(name, kind);
  if (!option) return null;
  const asked = !advised && (option.choices || option.placeholder) ? control(option) : null;
  const value = advised ?? true;
  if (asked) asked.control.required = true;
  const label = asked ? "Run again" : `Run again with “${inWords(option, value)}”`;
  const form = el("form", { class: "row" }, asked, el("button", {}, label));
  onSubmit(form, () => again({ [name]: asked ? valueOf(asked.control) : value }));
  return form;
}
