// The options that the page offers, as controls and in words. An empty control leaves the service's default.

import { el } from "../dom.js";
import { profileById } from "../profiles.js";

const PICTURE = ["fusion"];
const CONVERSIONS = ["fusion", "pdf"];
const PRESS_JOBS = ["fusion", "pdf", "preflight"];
const METHODS = [["", "Standard"], ["consistent", "Consistent colours"]];
const named = (...values) => [["", "Usual"], ...values.map((value) => [value, value])];
const OF_THE_PAPERS = [
  { name: "method", choices: named("segmentation", "best_single", "argmax") },
  { name: "similarity", choices: named("appearance", "ssim_plus") },
  ...[
    "sigma_space", "sigma_colour", "weight_gain", "window", "c1", "c2", "c3", "segment_sigma", "segment_scale",
    "segment_min_size", "recovery_gain", "recovery_sigma_space", "recovery_sigma_colour", "sgck_knee",
    "multiscale_sigma_angle", "split_sigma", "shadow_slope",
  ].map((name) => ({ name, placeholder: "Usual" })),
].map((option) => ({ ...option, label: option.name, kinds: PICTURE, group: "papers" }));
const SOURCES = [
  ["", "As the file says"], ["srgb", "sRGB"], ["adobe_rgb", "Adobe RGB"], ["display_p3", "Display P3"],
  ["prophoto", "ProPhoto RGB"], ["eci_rgb_v2", "eciRGB v2"], ["rec2020", "Rec. 2020"], ["linear_srgb", "Linear sRGB"],
  ...["fogra39", "fogra29", "fogra30", "gracol", "swop", "newsprint"].map((press) => [press, `CMYK: ${press}`]),
];

/**
 * An option with `choices` is a list, one with a `placeholder` is a number, and any other is a tick.
 * `needs` is "cmyk" if the print must have four plates, and "ink" if one will do.
 */
export const OPTIONS = [
  { name: "preset", label: "Method", kinds: PICTURE, choices: [...METHODS, ["paper", "2011 paper"]] },
  { name: "preset", label: "Method", kinds: ["pdf"], choices: METHODS },
  { name: "ink_limit", label: "Ink limit, %", kinds: PRESS_JOBS, placeholder: "Profile’s", needs: "cmyk" },
  { name: "k_only", label: "Black", kinds: PICTURE, needs: "cmyk",
    choices: [["", "Rich black"], ["black", "Type and lines in K alone"], ["greys", "All greys in K alone"]] },
  { name: "transparency", label: "Transparency", kinds: PICTURE, choices: [["", "Flatten"], ["keep", "Keep"]] },
  { name: "ink_saving", label: "Ink saving", kinds: CONVERSIONS, needs: "cmyk",
    choices: [["", "None"], [0.25, "Light"], [0.5, "Medium"], [0.75, "Strong"], [1, "Full"]] },
  { name: "clean_white", label: "Clean white, ΔE", kinds: PICTURE, placeholder: "Off; try 3" },
  { name: "greyscale", label: "One ink: black alone", kinds: CONVERSIONS, needs: "ink" },
  { name: "source_profile", label: "Source colours", kinds: [...PRESS_JOBS, "assessment"], choices: SOURCES },
  { name: "clean_yellow", label: "Pure yellow in Y alone", kinds: CONVERSIONS, needs: "cmyk" },
  { name: "keep_pure_inks", label: "Keep a CMYK source’s pure inks", kinds: PICTURE, needs: "cmyk" },
  { name: "min_dot", label: "Smallest dot, %", kinds: PICTURE, placeholder: "Any", needs: "ink" },
  { name: "dpi", label: "Pixels per inch", kinds: ["fusion", "visibility"], placeholder: "The file’s" },
  { name: "bit_depth", label: "Depth", kinds: PICTURE, choices: [["", "The file’s"], [8, "8 bits"], [16, "16 bits"]] },
  { name: "tiff_compression", label: "Compression", kinds: PICTURE, choices: [["", "ZIP"], ["lzw", "LZW"], ["none", "None"]] },
  { name: "page", label: "Page or frame", kinds: PICTURE, placeholder: "1" },
  ...OF_THE_PAPERS,
  { name: "rich_black_areas", label: "Broad black", kinds: ["pdf"], choices: [["", "Rich black"], [false, "K alone"]] },
  { name: "overprint_black", label: "Small black", kinds: ["pdf"], choices: [["", "Overprints"], [false, "Knocks out"]] },
  { name: "clean_black_type", label: "Put CMYK black type on K", kinds: ["pdf"] },
  { name: "pdf_standard", label: "Standard", kinds: ["pdf"], choices: [["", "The file’s"], ["x4", "PDF/X-4"], ["x1a", "PDF/X-1a"]] },
  { name: "flatten", label: "Flatten", kinds: ["pdf"], choices: [["", "Where needed"], ["always", "Always"], ["never", "Never"]] },
  { name: "spots", label: "Spot inks", kinds: ["pdf"], choices: [["", "Keep"], ["convert", "Convert"]] },
  { name: "image_compression", label: "Photographs", kinds: ["pdf"], choices: [["", "Lossless"], ["jpeg", "JPEG"]] },
  { name: "min_resolution", label: "Images, ppi ≥", kinds: ["preflight"], placeholder: "150" },
  { name: "min_bleed", label: "Bleed, mm ≥", kinds: ["preflight"], placeholder: "3" },
  { name: "min_type_size", label: "Type, pt ≥", kinds: ["preflight"], placeholder: "5" },
  { name: "min_line_width", label: "Lines, pt ≥", kinds: ["preflight"], placeholder: "0.25" },
  { name: "test_profile", label: "Reproduction’s colours", kinds: ["assessment"], choices: [...SOURCES, ["target", "The press’s"]] },
  { name: "align", label: "Align the pictures", kinds: ["assessment"] },
];

export const optionOf = (name, ...kinds) =>
  OPTIONS.find((option) => option.name === name && kinds.some((kind) => option.kinds.includes(kind)));

export const optionsFor = (kind, options) => Object.fromEntries(Object.entries(options).filter(([name]) => optionOf(name, kind)));

const parsed = (text) => (text === "false" ? false : Number.isNaN(Number(text)) ? text : Number(text));

/** The option's control, inside its label. */
export function control({ name, label, choices, placeholder }) {
  if (choices) return el("label", {}, label, el("select", { name }, choices.map(([value, text]) => el("option", { value }, text))));
  if (placeholder) return el("label", {}, label, el("input", { name, type: "number", step: "any", placeholder }));
  return el("label", { class: "inline" }, el("input", { name, type: "checkbox" }), label);
}

/** Undefined for a control that is empty or switched off. */
export function valueOf(input) {
  if (input.disabled) return undefined;
  if (input.type === "checkbox") return input.checked || undefined;
  return input.value === "" ? undefined : parsed(input.value);
}

export function inWords({ label, choices }, value) {
  if (value === true) return label;
  return `${label}: ${choices?.find(([each]) => each === value)?.[1] ?? (value === false ? "off" : value) ?? "usual"}`;
}

/** Fill each `data-options` of a form with the options or groups that it names. Returns the function that reads them. */
export function setUpOptions(form, ...kinds) {
  const offered = [...form.querySelectorAll("[data-options]")].flatMap((holder) =>
    holder.dataset.options.split(" ")
      .flatMap((name) => optionOf(name, ...kinds) ?? OPTIONS.filter(({ group }) => group === name))
      .map((option) => ({ ...option, input: holder.appendChild(control(option)).control })));
  const isSet = ({ input }) => valueOf(input) !== undefined;

  form.addEventListener("change", () => {
    const { profile, greyscale, ink_limit } = form.elements;
    const press = profileById(profile.value);
    if (!press) return;
    const has = { ink: press.colour_space !== "rgb", cmyk: press.colour_space === "cmyk" && !greyscale?.checked };
    for (const { input, needs } of offered) input.disabled = has[needs] === false;
    ink_limit.placeholder = has.cmyk ? press.ink_limit : "CMYK only";
    // An option must not act unseen.
    for (const fold of form.querySelectorAll("details")) {
      const count = offered.filter((each) => isSet(each) && fold.contains(each.input)).length;
      fold.querySelector("summary small").textContent = count ? `${count} set` : "";
    }
  });
  form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
  return () => Object.fromEntries(offered.filter(isSet).map(({ name, input }) => [name, valueOf(input)]));
}
