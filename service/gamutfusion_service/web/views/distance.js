// Compare what can be seen of a picture from two distances.

import { Activity, onSubmit } from "../activity.js";
import { picture } from "../artifacts.js";
import { curlCard } from "../curl.js";
import { card, el, heading, hint, table } from "../dom.js";
import { describeSource, percent } from "../format.js";
import { offer } from "../jobs/offer.js";
import { warningNotes } from "../messages.js";
import { Picker } from "../picker.js";
import { lossOverlay } from "../viewer/overlays.js";
import { Picture } from "../viewer/picture.js";
import { Viewer } from "../viewer/viewer.js";

const MOST_LOSS_SHOWN = 20;

function findings(layers) {
  const { width_m, height_m, dpi, loss } = layers[1].job.result;
  const size = `${(100 * width_m).toFixed(1)} × ${(100 * height_m).toFixed(1)} cm`;
  const row = (title, figure) => [title, ...layers.map(({ job }) => figure(job.result))];
  return card("What is lost",
    el("p", { class: "lead" },
      `At ${Math.round(dpi)} pixels per inch, the print is ${size}. `,
      `${layers[1].label}, the model finds detail that cannot be seen in ${percent(loss.share)} of it.`,
    ),
    table(["Measure", ...layers.map(({ label }) => label)], [
      row("Pixels that change by over 2.3 ΔE*ab", (result) => percent(result.loss.share)),
      row("Mean change, ΔE*ab", (result) => result.loss.mean.toFixed(1)),
      row("Pixels per degree", (result) => Math.round(result.pixels_per_degree)),
    ]),
    hint("Study the simulation closely. By the model, whatever is still in it can be seen from that distance."),
  );
}

export function setUpDistance(view) {
  const form = view.querySelector("form");
  const picker = new Picker(view, "image");
  const activity = new Activity(view);

  async function simulate(run, advised) {
    const { near, far, dpi } = form.elements;
    const image = picker.file;
    const resolution = dpi.value ? { dpi: dpi.valueAsNumber } : {};
    const orders = [near, far].map((input) => ({ image, options: { distance_m: input.valueAsNumber, ...resolution, ...advised } }));
    const layers = [];
    for (const order of orders) {
      const label = `From ${order.options.distance_m}\u00a0m`;
      const job = await run(label, "visibility", order);
      layers.push({ label, job, picture: new Picture(() => picture(job, "simulated.png")) });
    }
    const { job } = layers[1];
    const viewer = new Viewer({ size: job.result.source, layers, shown: layers, overlays: [lossOverlay(MOST_LOSS_SHOWN)] });
    await viewer.ready();
    return [
      heading(image.name, describeSource(job.result.source)),
      warningNotes(job, (warning) => offer(warning, "visibility", simulateWith)),
      viewer.element,
      el("div", { class: "cards" }, findings(layers), curlCard("visibility", orders[1])),
    ];
  }

  /** The resolution has a place in the form. */
  function simulateWith({ dpi, ...advised }) {
    if (dpi) form.elements.dpi.value = dpi;
    activity.run(2, (run) => simulate(run, advised));
  }

  onSubmit(form, () => simulateWith({}));
}
