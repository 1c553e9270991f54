// Shows the view that the address names.

import { databaseView } from "./database/view.js";
import { predictView } from "./predict/view.js";
import { screenView } from "./screen/view.js";
import { readAddress } from "./shared/address.js";
import { get, getIfSoon } from "./shared/api.js";
import { button, h, notice } from "./shared/dom.js";
import { learnTitles } from "./shared/format.js";
import { latest } from "./shared/latest.js";
import { learnUnits } from "./shared/units.js";

const VIEWS = new Map([
  ["predict", predictView],
  ["screen", screenView],
  ["database", databaseView],
]);
const main = document.querySelector("main");
const visits = latest();
let about;

function markTab(view) {
  for (const tab of document.querySelectorAll("[data-view]")) {
    const isCurrent = tab.dataset.view === view;
    tab.ariaCurrent = isCurrent ? "page" : null;
    if (isCurrent) tab.href = `#${view}`;
  }
}

function showFailure(error) {
  main.replaceChildren(
    h("div", { class: "card" }, notice("error", error.message), button("Try again", show)),
  );
}

function show() {
  const { view, part, query } = readAddress();
  const focusedId = document.activeElement?.id;
  markTab(view);
  document.title = `${view[0].toUpperCase()}${view.slice(1)} · gcpredict`;
  main.replaceChildren();
  visits.run(async (signal) => {
    if (!VIEWS.has(view)) {
      return main.append(notice("error", "There is no such view: choose one above."));
    }
    about ??= await get("about", {}, signal);
    learnUnits(about.units);
    learnTitles(about.titles);
    // Predictions go on while the database is out, so the list of sets is optional.
    const ask = view === "predict" ? getIfSoon : get;
    const sets = await ask("parameter-sets", {}, signal).then(
      (page) => page.rows,
      () => [],
    );
    signal.throwIfAborted();
    main.append(VIEWS.get(view)({ part, query, about, sets, signal, refresh: show }));
    if (focusedId) document.getElementById(focusedId)?.focus();
  }, showFailure);
}

addEventListener("hashchange", ({ oldURL }) => {
  // Another tab leads back to where it was left, and the current one starts afresh.
  const left = new URL(oldURL).hash;
  for (const tab of document.querySelectorAll("[data-view]")) {
    if (tab.dataset.view === readAddress(left).view) tab.href = left || "#predict";
  }
  show();
});
// A file dropped beside its target would otherwise replace the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}
show();
