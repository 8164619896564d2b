// Convert pictures for a press.

import { onSubmit } from "../activity.js";
import { part } from "../dom.js";
import { setUpOptions } from "../jobs/options.js";
import { Picker } from "../picker.js";
import { setUpProfileField } from "../profiles.js";
import { versionsOf } from "./conversion-result.js";
import { Workbench } from "./workbench.js";

/** `onComparison` is given the versions of each picture that was compared with plain ICC conversion. */
export function setUpConvert(view, onComparison) {
  const form = view.querySelector("form");
  const { profile, compare } = form.elements;
  const picker = new Picker(view, "image");
  const workbench = new Workbench(view, (outcome) => outcome.plain.length && onComparison({ versions: versionsOf(outcome) }));
  const options = setUpOptions(form, "fusion");
  setUpProfileField(profile);

  const orders = () =>
    picker.files.map((file) => ({ kind: "fusion", name: file.name, file, profile: profile.value, options: options(), compare: compare.checked }));
  onSubmit(form, () => workbench.submit(orders));
  part(view, "try").addEventListener("click", () => workbench.submit(() => picker.takeSample().then(orders)));
}
