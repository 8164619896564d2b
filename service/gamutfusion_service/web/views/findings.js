// A PDF's findings, one entry for each kind, with buttons that lead from place to place.

import { button, el, fill } from "../dom.js";
import { count } from "../format.js";
import { codeInWords } from "../jobs/summary.js";
import { sentence } from "../messages.js";

const SEVERITIES = { error: "Error", warning: "Warning", info: "Note" };
const MAX_NAMES = 6;

function entry(group, offer, onChoice) {
  const [{ code, severity }] = group;
  const pages = new Set(group.map(({ page }) => page)).size;
  const names = [...new Set(group.map(({ name }) => name).filter(Boolean))];
  const [detail, offered] = [el("p", { "aria-live": "polite" }), el("div")];
  const place = button("", () => go(0), { "aria-pressed": false });
  const position = el("small");
  let index = 0;

  function describe() {
    const finding = group[index];
    fill(detail, sentence(finding.detail, finding.name));
    fill(offered, offer(finding));
    place.textContent = `Show on page ${finding.page}`;
    position.textContent = group.length > 1 ? `${index + 1} of ${group.length}, on ${count(pages, "page")}` : "";
  }

  function go(step) {
    index = (index + step + group.length) % group.length;
    describe();
    onChoice(group[index], place);
  }

  describe();
  const stepping = (label, step, way) => group.length > 1 && button(label, () => go(step), { "aria-label": `${way} place` });
  return el("li", { class: `note ${severity}` },
    el("h4", {}, el("b", {}, SEVERITIES[severity]), " ", codeInWords(code)),
    names.length > 1 && el("small", {}, names.slice(0, MAX_NAMES).join(", "), names.length > MAX_NAMES && ` and ${names.length - MAX_NAMES} more`),
    detail,
    el("div", { class: "row places" }, el("div", { class: "segments" }, stepping("‹", -1, "Previous"), place, stepping("›", 1, "Next")), position),
    offered,
  );
}

/** `offer` gives a finding's controls, and `onChoice` is given the finding to show and its button. The worst come first. */
export function findingsList(findings, offer, onChoice) {
  const kindsOf = (severity) => Map.groupBy(findings.filter((each) => each.severity === severity), ({ code }) => code);
  const groups = Object.keys(SEVERITIES).flatMap((severity) => [...kindsOf(severity).values()]);
  return el("ul", { class: "findings" }, groups.map((group) => entry(group, offer, onChoice)));
}
