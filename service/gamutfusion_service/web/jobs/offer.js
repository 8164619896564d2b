// Offer to run a job again with the options that mend a warning or a finding.

import { onSubmit } from "../activity.js";
import { el } from "../dom.js";
import { control, valueOf } from "./form.js";
import { inWords, optionOf, schemaOf } from "./options.js";

// These warnings have no `fix`, since only the user knows the option's value.
const ASKED_FOR = {
  colour_space_assumed: "source_profile",
  dpi_assumed: "dpi",
  pages_ignored: "page",
  resolution_conflict: "dpi",
  source_profile_assumed: "source_profile",
};

const changeInWords = ([name, value]) => (optionOf(name) ? inWords(optionOf(name), value) : `${name}: ${JSON.stringify(value)}`);

/** `again` is given the options to change. */
export function offer({ code, detail, fix }, kind, again) {
  const name = ASKED_FOR[code];
  // A warning does not name an option that cannot reach its picture.
  if (!fix && !(name && schemaOf(kind, name) && detail.includes(`\`${name}\``))) return null;
  const asked = fix ? null : control(optionOf(name), kind);
  if (asked) asked.control.required = true;
  const words = fix ? `Run again with “${Object.entries(fix).map(changeInWords).join(", ")}”` : "Run again";
  const form = el("form", { class: "row" }, asked, el("button", {}, words));
  onSubmit(form, () => again(fix ?? { [name]: valueOf(asked.control) }));
  return form;
}
