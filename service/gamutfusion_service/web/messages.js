// The service's errors and warnings, with the page's own labels in place of the API's names.

import { el } from "./dom.js";
import { choiceOf, inWords, optionOf, parsed } from "./jobs/options.js";

const NAMES = new Map(Object.entries({
  "/v1/pdf": "the Order view",
  "/v1/fusion": "the Picture view",
  document: "“Customer’s file”",
  image: "“Picture”",
  reference: "“Original”",
  test: "“Reproduction”",
  profile: "“Press profile”",
  profile_file: "“Press profile”",
  limits: "“Limits”",
  delta_e2000: "“Mean ΔE00”",
  "delta_e2000.p95": "“95% of ΔE00”",
  ssim: "“SSIM”",
  total_ink: "“Total ink”",
  "defects.count": "“Defects”",
}));

/** The service puts names between backticks. `usersName` is one that came from the file, and stays as it is. */
export function sentence(text, usersName) {
  let lastOption;
  return text.split("`").map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === usersName) return el("code", {}, piece);
    const [name, value] = piece.replace(/^options\./, "").split(": ");
    const [choice, option] = [lastOption && choiceOf(lastOption, parsed(piece)), optionOf(name)];
    if (choice) return `“${choice}”`;
    lastOption = option ?? lastOption;
    if (option) return `“${value ? inWords(option, parsed(value)) : option.label}”`;
    return NAMES.get(piece) ?? el("code", {}, piece);
  });
}

export const errorNote = (text, title = "Error") =>
  el("p", { class: "note error" }, el("b", {}, title), " ", sentence(text));

/** `offer` may give controls to go with a warning. */
export const warningNotes = ({ warnings }, offer) =>
  warnings.map((warning) =>
    el("div", { class: "note offer" }, el("p", {}, el("b", {}, "Warning"), " ", sentence(warning.detail)), offer?.(warning)));
