// Ask about one unnamed pair of proofs after another.

import { errorPlace } from "../activity.js";
import { get } from "../api.js";
import { picture } from "../artifacts.js";
import { button, el, fill } from "../dom.js";
import { onKeys } from "../input.js";

const figure = async ([name, id, artifact]) =>
  el("figure", {}, await picture(await get(`v1/jobs/${id}`), artifact, name), el("figcaption", {}, name));

/** Each of `trials` gets its `choice`, or "skipped", and `onAnswer` is told. `finish` is called at the end. */
export function booth(trials, onAnswer, finish) {
  const [errors, attempt] = errorPlace();
  const trio = el("div", { class: "trio" });
  const position = el("span", { role: "status" });
  const ways = el("div", { class: "row", hidden: "" }, button("Try again", showNext), button("Skip this pair", () => record("skipped")));
  const next = () => trials.find(({ choice }) => !choice);
  let isOnShow = false;

  async function showNext() {
    const trial = next();
    if (!trial) return finish();
    const [a, b] = trial.sides;
    const files = [["A", a.id, "proof.png"], ["Original", trial.original, "original.png"], ["B", b.id, "proof.png"]];
    // Pictures that replaced each other in place would show, by flicker, which one had changed.
    trio.style.visibility = "hidden";
    // The focus must not be lost with the button that had it.
    element.focus();
    ways.hidden = true;
    await attempt(async () => {
      const [figures] = await Promise.all([Promise.all(files.map(figure)), new Promise((done) => setTimeout(done, 200))]);
      fill(trio, figures).style.visibility = "";
      isOnShow = true;
    });
    position.textContent = `Pair ${trials.indexOf(trial) + 1} of ${trials.length}`;
    ways.hidden = isOnShow;
  }

  function record(choice) {
    next().choice = choice;
    isOnShow = false;
    onAnswer();
    showNext();
  }

  const answer = (choice) => (event) => isOnShow && !event.repeat && record(choice);
  const element = el("div", { class: "booth", tabindex: -1 },
    el("h2", {}, "Which is closer to the original?"),
    errors,
    ways,
    trio,
    el("div", { class: "row" }, button("← A", answer("a")), button("↓ No difference", answer("tie")), button("B →", answer("b"))),
    el("div", { class: "row" }, position, button("Finish now", finish, { class: "link" })),
  );
  onKeys(element, { ArrowLeft: answer("a"), ArrowDown: answer("tie"), ArrowRight: answer("b") });
  showNext();
  return element;
}
