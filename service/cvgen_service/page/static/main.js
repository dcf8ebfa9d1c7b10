// Starts the page: fetches the list of tests, builds both forms, and switches between them.

import { getJson } from "./api.js";
import { byId } from "./dom.js";
import { startLookup } from "./lookup.js";
import { Pane } from "./pane.js";
import { startSeries } from "./series.js";

function showView() {
  const wanted = location.hash === "#series" ? "#series" : "#lookup";
  for (const link of document.querySelectorAll("nav a")) {
    byId(`${link.hash.slice(1)}-view`).hidden = link.hash !== wanted;
    link.ariaCurrent = link.hash === wanted ? "page" : null;
  }
}

new Pane(byId("start")).load(async (task) => {
  const listing = await getJson("v1/tests", {}, task);
  byId("versions").textContent = `cvgen ${listing.version}, tables ${listing.table_version}`;
  startLookup(listing);
  startSeries(listing);
  showView();
  addEventListener("hashchange", showView);
});
