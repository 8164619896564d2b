// Finish orders: a customer's file and a product go in, and a press file and a report come out.

import { onSubmit } from "../activity.js";
import { hint } from "../dom.js";
import { OptionsForm } from "../jobs/form.js";
import { chosenProduct } from "../jobs/products.js";
import { Picker } from "../picker.js";
import { setUpProfileField } from "../profiles.js";
import { Workbench } from "./workbench.js";

/** Choosing a product puts its values into the form, in place of the last one's. */
function setUpProductField({ product, profile }, options) {
  const about = hint();
  let [last, ownProfile] = [{}, ""];
  product.closest("label").after(about);
  product.addEventListener("change", () => {
    const chosen = chosenProduct(product);
    about.textContent = chosen.description ?? "";
    // The service refuses any other profile than the product's own. The operator's comes back with the next product.
    if (!profile.disabled) ownProfile = profile.value;
    Object.assign(profile, { value: chosen.profile ?? ownProfile, disabled: Boolean(chosen.profile) });
    profile.dispatchEvent(new Event("change"));
    options.show({ ...Object.fromEntries(Object.keys(last).map((name) => [name, null])), ...chosen.options });
    last = chosen.options;
  });
}

export function setUpOrder(view) {
  const form = view.querySelector("form");
  const picker = new Picker(view, "document");
  const options = new OptionsForm(form, "pdf");
  setUpProfileField(form.elements.profile);
  setUpProductField(form.elements, options);

  function settings() {
    const product = chosenProduct(form.elements.product);
    // A common size is no preset, so its values go as options.
    return { product: product.name, profile: product.profile ?? form.elements.profile.value, options: options.read(product.name && product.options) };
  }

  const workbench = new Workbench(view, { picker, settings });
  onSubmit(form, ({ value: kind }) => workbench.submit(() => picker.files.map((file) => ({ kind, file, ...settings() }))));
  return workbench;
}
