// Offers names under a box as they are typed. Nothing is taken until it is chosen.

import { get } from "./api.js";
import { code, fill, h } from "./dom.js";
import { latest, pause } from "./latest.js";

const PAUSE_MS = 120;
const MOST_OFFERED = 8;

/** Gives the list, to be placed beside `box`, which must have an id. */
export function completing(box, signal, onChosen) {
  const searches = latest(signal);
  const list = h("ul", { class: "completions", id: `${box.id}-names`, role: "listbox" });
  let rows = [];
  let active = -1;

  function option({ name, matched, smiles }, place) {
    const attributes = {
      id: `${list.id}-${place}`,
      role: "option",
      "aria-selected": String(place === active),
      onmousedown: (event) => event.preventDefault(), // which keeps the focus in the box
      onclick: () => choose(place),
    };
    return h(
      "li",
      attributes,
      h("span", {}, name, matched !== name && ` (${matched})`),
      code(smiles),
    );
  }

  function show(found, place = -1) {
    [rows, active] = [found, place];
    fill(list, rows.map(option));
    list.hidden = !rows.length;
    box.ariaExpanded = String(rows.length > 0);
    box.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
  }

  function close() {
    searches.stop();
    show([]);
  }

  function choose(place) {
    const { name } = rows[place];
    close();
    onChosen(name);
  }

  function search() {
    const prefix = box.value.trim();
    if (prefix.length < 2) return close();
    show(rows);
    searches.run(async (current) => {
      await pause(PAUSE_MS, current);
      const found = (await get("names", { prefix, limit: MOST_OFFERED }, current)).rows;
      const isSettled = found.length === 1 && found[0].name === prefix;
      show(isSettled ? [] : found);
    }, close);
  }

  function press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && rows.length) {
      event.preventDefault();
      show(
        rows,
        active < 0 && step < 0 ? rows.length - 1 : (active + step + rows.length) % rows.length,
      );
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      choose(active);
    } else if (event.key === "Enter" || event.key === "Escape") close();
  }

  Object.assign(box, { role: "combobox", ariaAutoComplete: "list" });
  list.ariaLabel = "Names";
  box.setAttribute("aria-controls", list.id);
  box.addEventListener("input", search);
  box.addEventListener("keydown", press);
  box.addEventListener("blur", close);
  show([]);
  return list;
}
