// The stored measurements: search, exclude and restore them, and import more.

import { addressOf } from "../shared/address.js";
import { get } from "../shared/api.js";
import { badge, button, card, code, h, stack } from "../shared/dom.js";
import { blame, clearErrors, field, form, input, select, valuesOf } from "../shared/fields.js";
import { moment, significant, tidy, whole } from "../shared/format.js";
import { TYPING_PAUSE_MS } from "../shared/latest.js";
import { propertiesIn, PROPERTY_CHOICES } from "../shared/properties.js";
import { column, numbers, pagedTable } from "../shared/table.js";
import { unitOf } from "../shared/units.js";
import { importer } from "./importing.js";

const KINDS = [
  ["", "All"],
  ["false", "In use"],
  ["true", "Excluded"],
];

const componentsOf = ({ smiles }) => smiles.split(" + ");

function compoundLink(point) {
  const { smiles, temperature_K, pressure_MPa, mass_fractions, co2_loading_mol_mol } = point;
  const href = addressOf("predict", {
    smiles: componentsOf(point),
    mass_fractions: mass_fractions.slice(0, -1).map((fraction) => tidy(fraction, 8)),
    co2_loading_mol_mol: co2_loading_mol_mol || null,
    temperature_K,
    pressure_MPa,
  });
  return h("a", { href }, code(smiles));
}

const measure = (title, name) => numbers(title, (point) => significant(point[name], 6));

function valueColumns(property) {
  const other = propertiesIn({ pressure: unitOf("pressure", "MPa") }).find(
    ({ name }) => name === property,
  );
  if (other) return [measure(`${other.title}, ${other.unit.label}`, "value")];
  return [measure("Density, kg/m³", "density_kg_m3"), measure("± 95 %", "uncertainty_kg_m3")];
}

const COMPOSITION = [
  numbers(
    "Mass %",
    (point) => point.mass_fractions.map((each) => tidy(100 * each, 4)).join(" + ") || null,
  ),
  numbers("CO₂, mol/mol", (point) => point.co2_loading_mol_mol || null),
];

export function measurementsPart(context) {
  const { access, signal } = context;
  const filters = form(
    { class: "filters", oninput: () => rows.restart(TYPING_PAUSE_MS) },
    () => rows.restart(0),
    field(
      "Search",
      input("text", { type: "search", maxlength: 200, placeholder: "Name or source" }),
    ),
    field("Property", select("properties", [["", "Density"], ...PROPERTY_CHOICES])),
    field("Show", select("excluded", KINDS)),
  );
  const refusals = stack();

  function change(action, json) {
    clearErrors(refusals);
    access
      .write("POST", `measurements/${action}`, { json })
      .then(reload, (error) => blame(refusals, error));
  }

  function exclude(what, chosen) {
    const reason = prompt(`Why should ${what} be left out of fits?`);
    if (reason !== null) change("exclude", { ...chosen, reason });
  }

  function use({ id, excluded_because }) {
    const attributes = { class: "quiet", id: `use-${id}` };
    if (excluded_because == null)
      return button("Exclude", () => exclude(`measurement ${id}`, { ids: [id] }), attributes);
    const restore = button("Restore", () => change("include", { ids: [id] }), attributes);
    return [restore, " ", badge("warning", "excluded"), " ", excluded_because];
  }

  const rows = pagedTable({
    label: "Measurements",
    load: (page, _, current) => get("measurements", { ...valuesOf(filters), ...page }, current),
    columns: (page) => [
      numbers("Id", (point) => point.id),
      column("Compound", compoundLink, "text"),
      column("Name", (point) => point.name, "text"),
      ...(page.rows.some((point) => point.mass_fractions.length) ? COMPOSITION : []),
      measure("T, K", "temperature_K"),
      measure("P, MPa", "pressure_MPa"),
      ...valueColumns(page.rows[0].property),
      column("Source", (point) => point.source, "text"),
      column("Use", use, "text"),
    ],
    empty: "None found. This lists what was imported here, not the data behind the shipped sets.",
    signal,
  });

  function useOfImport({ id, file, points, excluded }) {
    const quiet = { class: "quiet" };
    return [
      excluded < points &&
        button("Exclude all", () => exclude(`all of ${file}`, { import_id: id }), quiet),
      " ",
      excluded > 0 && button("Restore all", () => change("include", { import_id: id }), quiet),
    ];
  }

  const imports = pagedTable({
    label: "Imports",
    load: (page, _, current) => get("measurements/imports", page, current),
    columns: () => [
      column("File", (each) => each.file, "text"),
      column("Imported", (each) => `${moment(each.imported_at)} by ${each.imported_by}`),
      numbers("Points", (each) => whole(each.points)),
      numbers("Excluded", (each) => whole(each.excluded)),
      column("Use", useOfImport),
    ],
    empty: "Nothing has been imported.",
    signal,
    pageRows: 5,
  });

  function reload() {
    rows.reload();
    imports.reload();
  }

  const { element, report } = importer(context, reload);
  return h(
    "div",
    { class: "workspace" },
    element,
    stack(
      report,
      refusals,
      card("Stored measurements", filters, rows.element),
      card("Imports", imports.element),
    ),
  );
}
