// Offer to run a job again with the options that mend a warning.

import { onSubmit } from "../activity.js";
import { el } from "../dom.js";
import { control, inWords, optionOf, valueOf } from "./options.js";

// These warnings have no `fix`, since only the user knows the option's value.
const ASKED_FOR = {
  colour_space_assumed: "source_profile",
  dpi_assumed: "dpi",
  pages_ignored: "page",
  resolution_conflict: "dpi",
  source_profile_assumed: "source_profile",
};

/** `again` is given the options to change. Only those are offered that the page has a control for. */
export function offer({ code, fix }, kind, again) {
  const options = (fix ? Object.keys(fix) : [ASKED_FOR[code]]).map((name) => optionOf(name, kind));
  if (!options.every(Boolean)) return null;
  const asked = fix ? null : control(options[0]);
  if (asked) asked.control.required = true;
  const changes = fix && options.map((option) => inWords(option, fix[option.name])).join(", ");
  const form = el("form", { class: "row" }, asked, el("button", {}, fix ? `Run again with “${changes}”` : "Run again"));
  onSubmit(form, () => again(fix ?? { [options[0].name]: valueOf(asked.control) }));
  return form;
}
