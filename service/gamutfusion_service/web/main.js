// Start the page, and show the view that the address names.

import { errorPlace } from "./activity.js";
import { loadOptions } from "./jobs/options.js";
import { loadProducts } from "./jobs/products.js";
import { setUpKey } from "./key.js";
import { loadProfiles } from "./profiles.js";
import { setUpAssess } from "./views/assess.js";
import { setUpBlind } from "./views/blind.js";
import { setUpDistance } from "./views/distance.js";
import { setUpOrder } from "./views/order.js";
import { setUpPicture } from "./views/picture.js";
import { setUpRecent } from "./views/recent.js";

const views = Object.fromEntries([...document.querySelectorAll("[data-view]")].map((view) => [view.dataset.view, view]));
const [errors, attempt] = errorPlace();

/** A view is sent `shown` when it comes forward. */
function showView() {
  const current = Object.keys(views).find((name) => location.hash === `#${name}`) ?? "order";
  for (const [name, view] of Object.entries(views)) {
    view.hidden = name !== current;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === current ? "page" : null;
  }
  document.title = `${views[current].ariaLabel} · gamutfusion`;
  views[current].dispatchEvent(new Event("shown"));
}

const connect = () => attempt(async () => {
  await loadProfiles();
  await loadProducts();
});

// The browser would otherwise leave the page to show a dropped file.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
document.getElementById("service-error").append(errors);

attempt(async () => {
  await loadOptions();
  const offerToBlindTest = setUpBlind(views.blind);
  const workbenches = { order: setUpOrder(views.order), picture: setUpPicture(views.picture, offerToBlindTest) };
  setUpRecent(views.recent, workbenches, offerToBlindTest);
  setUpAssess(views.assess);
  setUpDistance(views.distance);
  setUpKey(() => connect().then(showView));
  addEventListener("hashchange", showView);
  showView();
  await connect();
});
