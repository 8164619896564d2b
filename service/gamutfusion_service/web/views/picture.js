// Convert pictures for a press.

import { onSubmit } from "../activity.js";
import { part } from "../dom.js";
import { OptionsForm } from "../jobs/form.js";
import { Picker } from "../picker.js";
import { setUpProfileField } from "../profiles.js";
import { Workbench } from "./workbench.js";

/** `onJob` is told of each conversion. */
export function setUpPicture(view, onJob) {
  const form = view.querySelector("form");
  const { profile, compare } = form.elements;
  const picker = new Picker(view, "image");
  const options = new OptionsForm(form, "fusion");
  const settings = () => ({ profile: profile.value, options: options.read() });
  const workbench = new Workbench(view, { picker, settings, onJob });
  setUpProfileField(profile);

  const orders = () =>
    picker.files.map((file, _, all) => ({ kind: "fusion", file, ...settings(), compare: compare.checked && all.length === 1 }));
  onSubmit(form, () => workbench.submit(orders));
  part(view, "try").addEventListener("click", () => workbench.submit(() => picker.takeSample().then(orders)));
  return workbench;
}
