// Start the page, and show the view that the address names.

import { errorNote, fill } from "./dom.js";
import { setUpKey } from "./key.js";
import { loadProfiles } from "./profiles.js";
import { setUpAssess } from "./views/assess.js";
import { setUpBlind } from "./views/blind.js";
import { setUpConvert } from "./views/convert.js";
import { setUpDistance } from "./views/distance.js";
import { setUpPdf } from "./views/pdf.js";
import { setUpRecent } from "./views/recent.js";

const views = Object.fromEntries([...document.querySelectorAll("[data-view]")].map((view) => [view.dataset.view, view]));
const serviceError = document.getElementById("service-error");
const refreshRecent = setUpRecent(views.recent);

function showView() {
  const current = Object.keys(views).find((name) => location.hash === `#${name}`) ?? "convert";
  for (const [name, view] of Object.entries(views)) {
    view.hidden = name !== current;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === current ? "page" : null;
  }
  document.title = `${views[current].ariaLabel} · gamutfusion`;
}

async function connect() {
  await loadProfiles();
  fill(serviceError);
  refreshRecent();
}

setUpConvert(views.convert, setUpBlind(views.blind));
setUpPdf(views.pdf);
setUpAssess(views.assess);
setUpDistance(views.distance);
setUpKey(connect);

// The browser would otherwise leave the page to show a dropped file.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
addEventListener("hashchange", showView);
addEventListener("hashchange", () => refreshRecent());
showView();
connect().catch((error) => fill(serviceError, errorNote(error.message)));
