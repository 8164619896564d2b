// The options that the page offers, and how they are put in words. Their defaults come from the service.

import { get } from "../api.js";

const named = (...values) => [["", "Usual"], ...values.map((value) => [value, value])];
const OF_THE_PAPERS = [
  { name: "method", choices: named("segmentation", "best_single", "argmax") },
  { name: "similarity", choices: named("appearance", "ssim_plus") },
  ...[
    "sigma_space", "sigma_colour", "weight_gain", "window", "c1", "c2", "c3", "segment_sigma", "segment_scale",
    "segment_min_size", "recovery_gain", "recovery_sigma_space", "recovery_sigma_colour", "sgck_knee",
    "multiscale_sigma_angle", "split_sigma", "shadow_slope",
  ].map((name) => ({ name, placeholder: "Usual" })),
].map((option) => ({ ...option, label: option.name, group: "papers" }));
const SOURCES = [
  ["", "As the file says"], ["srgb", "sRGB"], ["adobe_rgb", "Adobe RGB"], ["display_p3", "Display P3"],
  ["prophoto", "ProPhoto RGB"], ["eci_rgb_v2", "eciRGB v2"], ["rec2020", "Rec. 2020"], ["linear_srgb", "Linear sRGB"],
  ...["fogra39", "fogra29", "fogra30", "gracol", "swop", "newsprint"].map((press) => [press, `CMYK: ${press}`]),
];

/**
 * An option with `choices` is a list, whose first is the default. One with a `placeholder` is a number or, with
 * `isText`, a text. Any other is a tick. `needs` is "cmyk" if the print must have four plates, and "ink" if one will do.
 */
export const OPTIONS = [
  { name: "trim_size", label: "Size", unit: "mm", placeholder: "The file’s", isText: true },
  { name: "bleed", label: "Bleed", unit: "mm", placeholder: "The file’s" },
  { name: "safe_margin", label: "Safe margin", unit: "mm", placeholder: "Not checked" },
  { name: "fit", label: "If the size differs",
    choices: [["", "Usual"], ["none", "Reject"], ["fill", "Fill and crop"], ["contain", "Fit whole"]] },
  { name: "add_bleed", label: "Missing bleed", choices: [["", "Mirror"], [false, "Only report"]] },
  { name: "preset", label: "Method", choices: [["", "Standard"], ["consistent", "Consistent colours"], ["paper", "2011 paper"]] },
  { name: "ink_limit", label: "Ink limit", unit: "%", placeholder: "Profile’s", needs: "cmyk" },
  { name: "k_only", label: "Black", needs: "cmyk",
    choices: [["", "Rich black"], ["black", "Type and lines in K alone"], ["greys", "All greys in K alone"]] },
  { name: "transparency", label: "Transparency", choices: [["", "Flatten"], ["keep", "Keep"]] },
  { name: "ink_saving", label: "Ink saving", needs: "cmyk",
    choices: [["", "None"], [0.25, "Light"], [0.5, "Medium"], [0.75, "Strong"], [1, "Full"]] },
  { name: "clean_white", label: "Clean white", unit: "ΔE", placeholder: "Off; try 3" },
  { name: "greyscale", label: "One ink: black alone", needs: "ink" },
  { name: "source_profile", label: "Source colours", choices: SOURCES },
  { name: "clean_yellow", label: "Pure yellow in Y alone", needs: "cmyk" },
  { name: "keep_pure_inks", label: "Keep a CMYK source’s pure inks", needs: "cmyk" },
  { name: "min_dot", label: "Smallest dot", unit: "%", placeholder: "Any", needs: "ink" },
  { name: "dpi", label: "Pixels per inch", placeholder: "The file’s" },
  { name: "bit_depth", label: "Depth", choices: [["", "The file’s"], [8, "8 bits"], [16, "16 bits"]] },
  { name: "tiff_compression", label: "Compression", choices: [["", "ZIP"], ["lzw", "LZW"], ["none", "None"]] },
  { name: "page", label: "Page or frame", placeholder: "1" },
  ...OF_THE_PAPERS,
  { name: "rich_black_areas", label: "Broad black", choices: [["", "Rich black"], [false, "K alone"]] },
  { name: "overprint_black", label: "Small black", choices: [["", "Overprints"], [false, "Knocks out"]] },
  { name: "clean_black_type", label: "Put CMYK black type on K" },
  { name: "pdf_standard", label: "Standard", choices: [["", "The file’s"], ["x4", "PDF/X-4"], ["x1a", "PDF/X-1a"]] },
  { name: "flatten", label: "Flatten", choices: [["", "Where needed"], ["always", "Always"], ["never", "Never"]] },
  { name: "spots", label: "Spot inks", choices: [["", "Keep"], ["convert", "Convert"]] },
  { name: "image_compression", label: "Photographs", choices: [["", "Lossless"], ["jpeg", "JPEG"]] },
  { name: "min_resolution", label: "Least resolution", unit: "ppi", placeholder: "150" },
  { name: "distance_m", label: "Seen from", unit: "m", placeholder: "Near" },
  { name: "min_bleed", label: "Least bleed", unit: "mm", placeholder: "3" },
  { name: "min_type_size", label: "Smallest type", unit: "pt", placeholder: "5" },
  { name: "min_line_width", label: "Thinnest line", unit: "pt", placeholder: "0.25" },
  { name: "min_pages", label: "Fewest pages", placeholder: "Any" },
  { name: "max_pages", label: "Most pages", placeholder: "Any" },
  { name: "page_multiple", label: "Pages in multiples of", placeholder: "1" },
  { name: "gutter", label: "Margin at the spine", unit: "mm", placeholder: "The safe margin" },
  { name: "test_profile", label: "Reproduction’s colours", choices: [...SOURCES, ["target", "The press’s"]] },
  { name: "align", label: "Align the pictures" },
];

let schemas;

export async function loadOptions() {
  ({ schemas } = (await get("openapi.json")).components);
}

/** Undefined if that kind of job has no such option. */
export const schemaOf = (kind, name) => schemas[`${kind[0].toUpperCase()}${kind.slice(1)}JobOptions`].properties[name];

export const defaultOf = (kind, name) => schemaOf(kind, name)["x-default"];

export const optionOf = (name) => OPTIONS.find((option) => option.name === name);

export const optionsFor = (kind, options) => Object.fromEntries(Object.entries(options).filter(([name]) => schemaOf(kind, name)));

export const parsed = (text) => (text === "false" ? false : text === "true" || (Number.isNaN(Number(text)) ? text : Number(text)));

export const asText = (value) => (Array.isArray(value) ? value.join(" × ") : String(value ?? ""));

export const choiceOf = ({ choices }, value) => choices?.find(([each]) => each === value)?.[1];

/** A value that is no choice of a list, and no number, is the default. */
export function inWords(option, value) {
  const { label, unit, choices, placeholder } = option;
  if (!choices && !placeholder) return value ? label : `${label}: off`;
  if (choices) return `${label}: ${choiceOf(option, value) ?? (typeof value === "number" && value ? value : choices[0][1])}`;
  if (value === null) return `${label}: ${placeholder.toLowerCase()}`;
  return `${label}: ${asText(value)}${unit ? `${unit === "%" ? "" : "\u00a0"}${unit}` : ""}`;
}
