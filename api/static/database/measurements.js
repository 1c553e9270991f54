// The stored measurements: search, exclude and restore them, and import more.

import { addressOf } from "../shared/address.js";
import { get } from "../shared/api.js";
import { badge, button, card, code, h, stack } from "../shared/dom.js";
import { blame, clearErrors, field, form, input, select, valuesOf } from "../shared/fields.js";
import { significant } from "../shared/format.js";
import { TYPING_PAUSE_MS } from "../shared/latest.js";
import { column, numbers, pagedTable } from "../shared/table.js";
import { importer } from "./importing.js";

const KINDS = [
  ["", "All"],
  ["false", "In use"],
  ["true", "Excluded"],
];

function compoundLink({ smiles, temperature_K, pressure_MPa }) {
  return h(
    "a",
    { href: addressOf("predict", { smiles, temperature_K, pressure_MPa }) },
    code(smiles),
  );
}

export function measurementsPart(context) {
  const { access, signal } = context;
  const filters = form(
    { class: "filters", oninput: () => rows.restart(TYPING_PAUSE_MS) },
    () => rows.restart(0),
    field(
      "Search",
      input("text", { type: "search", maxlength: 200, placeholder: "Name or source" }),
    ),
    field("Show", select("excluded", KINDS)),
  );
  const refusals = stack();

  function change(action, json) {
    clearErrors(refusals);
    access
      .write("POST", `measurements/${action}`, { json })
      .then(rows.reload, (error) => blame(refusals, error));
  }

  function exclude(id) {
    const reason = prompt(`Why should measurement ${id} be left out of fits?`);
    if (reason !== null) change("exclude", { ids: [id], reason });
  }

  function use({ id, excluded_because }) {
    const attributes = { class: "quiet", id: `use-${id}` };
    if (excluded_because == null) return button("Exclude", () => exclude(id), attributes);
    const restore = button("Restore", () => change("include", { ids: [id] }), attributes);
    return [restore, " ", badge("warning", "excluded"), " ", excluded_because];
  }

  const measure = (title, name) => numbers(title, (point) => significant(point[name], 6));
  const rows = pagedTable({
    label: "Measurements",
    load: (page, _, current) => get("measurements", { ...valuesOf(filters), ...page }, current),
    columns: () => [
      numbers("Id", (point) => point.id),
      column("Compound", compoundLink, "text"),
      column("Name", (point) => point.name, "text"),
      measure("T, K", "temperature_K"),
      measure("P, MPa", "pressure_MPa"),
      measure("Density, kg/m³", "density_kg_m3"),
      measure("± 95 %", "uncertainty_kg_m3"),
      column("Source", (point) => point.source, "text"),
      column("Use", use, "text"),
    ],
    empty: "None found. This lists what was imported here, not the data behind the shipped sets.",
    signal,
  });
  const { element, report } = importer(context, rows.reload);
  return h(
    "div",
    { class: "workspace" },
    element,
    stack(report, card("Stored measurements", filters, refusals, rows.element)),
  );
}
