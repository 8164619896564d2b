// Show the scale that a blind test's choices give.

import { button, el, heading, hint, table } from "../dom.js";
import { count } from "../format.js";
import { warningNotes } from "../messages.js";

const Z_95 = 1.96;

function summary([[leader, first], [, second]]) {
  if (first.value - second.value < 0.005) return "Your choices put no version ahead of all the others.";
  // The error of a difference is at most the sum of the two errors, however they are correlated.
  return first.value - second.value > Z_95 * (first.error + second.error)
    ? `You judged ${leader} closest to the original, by more than chance explains.`
    : `${leader} leads, but these choices are too few or too mixed to rule out chance.`;
}

export function studyResult(job, again) {
  const { scale, counts, win_rates } = job.result;
  const ranked = Object.entries(scale).sort(([, a], [, b]) => b.value - a.value);
  const reach = Math.max(...ranked.map(([, { value, error }]) => Math.abs(value) + Z_95 * error));
  const rows = ranked.map(([name, { value, error }]) => {
    const style = { left: `${50 + (50 * (value - Z_95 * error)) / reach}%`, width: `${(100 * Z_95 * error) / reach}%` };
    const rate = win_rates[name];
    return [
      name,
      el("div", { class: "interval", "aria-hidden": true }, el("span", { style })),
      `${(Math.round(100 * value) / 100 + 0).toFixed(2).replace("-", "−")}\u00a0±\u00a0${(Z_95 * error).toFixed(2)}`,
      rate ? `${Math.round(rate.value * rate.count)}\u00a0of\u00a0${rate.count}` : "none",
    ];
  });
  const basis = `${count(counts.choices, "choice")} on ${count(counts.images, "picture")}, with ${count(counts.ties, "tie")}`;
  return el("section", { class: "card centred" },
    el("div", { class: "row apart" }, heading("Your scale", basis), button("Test again", again)),
    el("p", { class: "lead" }, summary(ranked)),
    table(["Version", "Closer →", "Value", "Chosen"], rows),
    hint("Thurstone’s scale, with 95% intervals: a lead of 1 is chosen 84% of the time. It holds for you, on this screen and these pictures."),
    warningNotes(job),
  );
}
