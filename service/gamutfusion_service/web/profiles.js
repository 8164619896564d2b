// The service's printer profiles, in every list that offers them.

import { errorPlace } from "./activity.js";
import { get, post } from "./api.js";
import { button, el, hint } from "./dom.js";

const GROUPS = { uploaded: "Uploaded", folder: "This shop", builtin: "Built in" };

let profiles = [];

export const profileById = (id) => profiles.find((profile) => profile.id === id);

const profileName = ({ id, origin, description }) => (origin === "uploaded" && description) || id;

export const pressName = ({ profile }) => profile && (profileById(profile.id) ? profileName(profileById(profile.id)) : profile.description);

export async function loadProfiles() {
  ({ profiles } = await get("v1/profiles"));
  for (const select of document.querySelectorAll("[data-profiles]")) {
    const [chosen, space] = [select.value, select.dataset.profiles];
    select.querySelectorAll("optgroup").forEach((group) => group.remove());
    for (const [origin, label] of Object.entries(GROUPS)) {
      const options = profiles
        .filter((profile) => profile.origin === origin && (!space || profile.colour_space === space))
        .map((profile) => el("option", { value: profile.id }, profileName(profile)));
      if (options.length) select.append(el("optgroup", { label }, options));
    }
    if (profileById(chosen)) select.value = chosen;
    select.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

async function uploadProfile(file, select) {
  const { id, colour_space } = await post("v1/profiles", { profile_file: file });
  await loadProfiles();
  const space = select.dataset.profiles;
  if (space && colour_space !== space) throw new Error(`This job needs a ${space.toUpperCase()} profile, and that one is not.`);
  select.value = id;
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
    about.textContent = chosen.summary ?? `${chosen.colour_space.toUpperCase()} · ${chosen.description}`;
  });
  select.closest("label").after(about, button("Upload an ICC profile…", () => input.click(), { class: "link" }), input, errors);
}
