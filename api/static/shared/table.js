// Tables: whole, or a page at a time.

import { button, fill, h, hint, notice } from "./dom.js";
import { whole } from "./format.js";
import { latest, pause } from "./latest.js";

function heading({ title, kind, sortBy }, order) {
  if (!sortBy || !order) return h("th", { scope: "col", class: kind }, title);
  const direction = order.by === sortBy && (order.descending ? "descending" : "ascending");
  const control = button(title, () => order.choose(sortBy), { id: `sort-${sortBy}` });
  return h("th", { scope: "col", class: kind, "aria-sort": direction }, control);
}

/** A column has a `title` and `cell(row)`, and may have a `kind` (its class) and a `sortBy`. */
export function table(label, columns, rows, order) {
  const cells = (row) =>
    columns.map(({ kind, cell }) => h("td", { class: kind }, cell(row) ?? "–"));
  return h(
    "div",
    { class: "table", tabindex: 0, role: "group", "aria-label": `${label}, scrollable` },
    h(
      "table",
      { "aria-label": label },
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          columns.map((column) => heading(column, order)),
        ),
      ),
      h(
        "tbody",
        {},
        rows.map((row) => h("tr", {}, cells(row))),
      ),
    ),
  );
}

export const column = (title, cell, kind, sortBy) => ({ title, cell, kind, sortBy });
export const numbers = (title, cell, sortBy) => column(title, cell, "number", sortBy);

/**
 * `load({limit, offset}, order, signal)` gives {total, rows}, and `columns(page)` their columns.
 * `restart` goes to the first page, and `reload` stays on this one.
 */
export function pagedTable({
  label,
  load,
  columns,
  empty,
  signal,
  onFailure,
  sortBy,
  descending = false,
  pageRows = 25,
}) {
  const loads = latest(signal);
  const body = h("div", {}, hint("Loading…"));
  const position = h("span", { role: "status" });
  const previous = button("Previous", () => show(offset - pageRows));
  const next = button("Next", () => show(offset + pageRows));
  const pager = h("div", { class: "pager", hidden: true }, position, previous, next);
  const element = h("div", { class: "paged" }, body, pager);
  let offset = 0;
  const order = {
    by: sortBy,
    descending,
    choose(name) {
      order.descending = order.by === name && !order.descending;
      order.by = name;
      show(0);
    },
  };

  function render(page) {
    const focusedId = body.contains(document.activeElement) && document.activeElement.id;
    const scrolled = body.firstChild?.scrollLeft;
    fill(body, page.rows.length ? table(label, columns(page), page.rows, order) : hint(empty));
    body.firstChild.scrollLeft = scrolled;
    if (focusedId) document.getElementById(focusedId)?.focus();
    position.textContent = `${whole(offset + 1)}–${whole(offset + page.rows.length)} of ${whole(page.total)}`;
    previous.disabled = offset === 0;
    next.disabled = offset + pageRows >= page.total;
    previous.hidden = next.hidden = page.total <= pageRows;
    pager.hidden = !page.rows.length;
    element.ariaBusy = null;
  }

  function fail(error) {
    fill(body, !onFailure && notice("error", error.message));
    pager.hidden = true;
    element.ariaBusy = null;
    onFailure?.(error);
  }

  function show(from, delayMs = 0) {
    element.ariaBusy = "true";
    loads.run(async (current) => {
      await pause(delayMs, current);
      const page = await load({ limit: pageRows, offset: from }, order, current);
      if (from > 0 && !page.rows.length) return show(Math.max(0, from - pageRows));
      offset = from;
      render(page);
    }, fail);
  }

  show(0);
  return { element, restart: (delayMs) => show(0, delayMs), reload: () => show(offset) };
}
