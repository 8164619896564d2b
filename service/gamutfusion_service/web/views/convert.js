// Convert a picture, by fusion and by both plain ICC intents.

import { Activity, errorPlace, onSubmit } from "../activity.js";
import { part } from "../dom.js";
import { Picker } from "../picker.js";
import { profileById, profileName, uploadProfile } from "../profiles.js";
import { METRICS } from "../scores.js";
import { conversionResult } from "./conversion-result.js";

const PLAIN = { icc_relative_bpc: "ICC relative", icc_perceptual: "ICC perceptual" };
const OURS = { standard: "gamutfusion", consistent: "Consistent", paper: "2011 paper" };

/** A conversion is its order, and `versions` as `{label, job}`, ours first. */
async function convert(order, job, full_size) {
  const { image, profile, options } = order;
  const { preset, ...print } = options;
  const shared = { ...print, full_size, metrics: Object.keys(METRICS) };
  const send = async (label, kind, own) => ({
    label,
    job: await job(label, kind, { image, profile, options: { ...shared, ...own } }),
  });
  const versions = [await send(OURS[preset], "fusion", { preset, original_preview: true })];
  for (const [algorithm, label] of Object.entries(PLAIN)) versions.push(await send(label, "mapping", { algorithm }));
  return { order, versions, press: profileName(profileById(profile)) };
}

function setUpProfiles(view, { profile, profile_file, ink_limit }) {
  const [errors, attempt] = errorPlace();
  part(view, "profile-error").replaceWith(errors);
  part(view, "upload").addEventListener("click", () => profile_file.click());
  profile_file.addEventListener("change", () => {
    const [file] = profile_file.files;
    profile_file.value = "";
    if (file) attempt(() => uploadProfile(file, profile));
  });
  profile.addEventListener("change", () => {
    const chosen = profileById(profile.value);
    part(view, "about-profile").textContent = chosen.summary ?? `${chosen.colour_space.toUpperCase()} · ${chosen.description}`;
    ink_limit.disabled = chosen.ink_limit === null;
    ink_limit.placeholder = chosen.ink_limit ?? "CMYK only";
  });
}

export function setUpConvert(view, onConversion) {
  const form = view.querySelector("form");
  const picker = new Picker(view, "image");
  const activity = new Activity(view);
  setUpProfiles(view, form.elements);

  function currentOrder() {
    const { profile, preset, ink_limit } = form.elements;
    const limit = ink_limit.value && !ink_limit.disabled ? { ink_limit: ink_limit.valueAsNumber } : {};
    return { image: picker.file, profile: profile.value, options: { preset: preset.value, ...limit } };
  }

  /** With `resumed`, the viewer's state, it repeats a conversion to get its previews at full size. */
  async function start(getOrder, resumed = null) {
    let conversion;
    const shown = await activity.run(1 + Object.keys(PLAIN).length, async (job) => {
      conversion = await convert(await getOrder(), job, resumed !== null);
      return conversionResult(conversion, (state) => start(() => conversion.order, state), resumed);
    });
    if (shown && !resumed) onConversion(conversion);
  }

  onSubmit(form, () => start(currentOrder));
  part(view, "try").addEventListener("click", () => start(() => picker.takeSample().then(currentOrder)));
}
