// Convert PDFs for a press, or only check them.

import { onSubmit } from "../activity.js";
import { setUpOptions } from "../jobs/options.js";
import { Picker } from "../picker.js";
import { setUpProfileField } from "../profiles.js";
import { Workbench } from "./workbench.js";

export function setUpPdf(view) {
  const form = view.querySelector("form");
  const { profile } = form.elements;
  const picker = new Picker(view, "document");
  const workbench = new Workbench(view);
  const options = setUpOptions(form, "pdf", "preflight");
  setUpProfileField(profile);

  onSubmit(form, ({ value: kind }) =>
    workbench.submit(() => picker.files.map((file) => ({ kind, name: file.name, file, profile: profile.value, options: options() }))));
}
