// The service's printer profiles, in every list that offers them.

import { errorPlace } from "./activity.js";
import { get, post } from "./api.js";
import { button, el, hint } from "./dom.js";

// The first profile is the default, so no upload may come first.
const GROUPS = { folder: "This shop", builtin: "Built in", uploaded: "Uploaded" };

let profiles = [];

export const profileById = (id) => profiles.find((profile) => profile.id === id);

const profileName = ({ id, origin, description }) => (origin === "uploaded" && description) || id;

export const pressName = ({ profile }) => profile && (profileById(profile.id) ? profileName(profileById(profile.id)) : profile.description);

/** `data-profiles` may name the colour spaces that a list is for. */
const takes = ({ dataset }, { colour_space }) => !dataset.profiles || dataset.profiles.includes(colour_space);

export async function loadProfiles() {
  ({ profiles } = await get("v1/profiles"));
  for (const select of document.querySelectorAll("[data-profiles]")) {
    const chosen = select.value;
    select.querySelectorAll("optgroup").forEach((group) => group.remove());
    for (const [origin, label] of Object.entries(GROUPS)) {
      const options = profiles
        .filter((profile) => profile.origin === origin && takes(select, profile))
        .map((profile) => el("option", { value: profile.id }, profileName(profile)));
      if (options.length) select.append(el("optgroup", { label }, options));
    }
    if (profileById(chosen)) select.value = chosen;
    select.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

async function uploadProfile(file, select) {
  const profile = await post("v1/profiles", { profile_file: file });
  await loadProfiles();
  if (!takes(select, profile)) throw new Error(`This job cannot use an ${profile.colour_space.toUpperCase()} profile.`);
  select.value = profile.id;
  select.dispatchEvent(new Event("change", { bubbles: true }));
}

/** Describe the chosen profile under its list, and offer to upload another. */
export function setUpProfileField(select) {
  const [errors, attempt] = errorPlace();
  const about = hint();
  const input = el("input", { type: "file", name: "profile_file", accept: ".icc,.icm", hidden: "" });
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = "";
    if (file) attempt(() => uploadProfile(file, select));
  });
  select.addEventListener("change", () => {
    const chosen = profileById(select.value);
    if (chosen) about.textContent = chosen.summary ?? `${chosen.colour_space.toUpperCase()} · ${chosen.description}`;
  });
  select.closest("label").after(about, button("Upload an ICC profile…", () => input.click(), { class: "link" }), input, errors);
}
