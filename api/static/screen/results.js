// A finished screen: its summary, and its rows to sort, filter and download.

import { get, request } from "../shared/api.js";
import { badge, button, card, code, disclosure, hint, list, row } from "../shared/dom.js";
import {
  blame,
  clearErrors,
  field,
  form,
  input,
  optionalNumberFrom,
  select,
  valuesOf,
} from "../shared/fields.js";
import { counted, densityOf, flagTitle, moment, significant, whole } from "../shared/format.js";
import { jobPath } from "../shared/job.js";
import { TYPING_PAUSE_MS } from "../shared/latest.js";
import { propertiesIn } from "../shared/properties.js";
import { unreadNotice } from "../shared/reading.js";
import { column, numbers, pagedTable } from "../shared/table.js";
import { downloadFields } from "./download.js";

// So many of the file's own columns lead, so that the density is in sight even on a phone.
const LEADING_COLUMNS = 2;
const MAX_OWN_COLUMNS = 30;
const STATUSES = [
  ["", "All"],
  ["ok", "Ok"],
  ["warning", "Warning"],
  ["error", "Error"],
];

const textOf = (cell) =>
  typeof cell === "object" && cell !== null ? JSON.stringify(cell) : String(cell ?? "");

function columnsOf(page, units) {
  const unit = units.density;
  const sorted = (title, name, cell) => numbers(title, cell, name);
  const state = (symbol, name, { label, fromBase }) =>
    sorted(`${symbol}, ${label}`, name, (each) =>
      each[name] == null ? null : significant(fromBase(each[name]), 6),
    );
  const properties = propertiesIn(units)
    .filter(({ name }) => page.columns.includes(`${name}_basis`))
    .map(({ title, field, unit, read }) =>
      sorted(
        `${title}, ${unit.label}`,
        field,
        (each) => read(each) && [read(each).text, hint(read(each).bounds)],
      ),
    );
  // Where the file has a column `name`, that is the user's own label.
  const understood = page.columns.includes("understood_name") ? "understood_name" : "name";
  const own = page.columns
    .slice(0, Math.min(page.columns.indexOf("temperature_K"), MAX_OWN_COLUMNS))
    .map((name) => column(name, (each) => textOf(each[name]), "text"));
  return [
    ...own.slice(0, LEADING_COLUMNS),
    sorted(`Density, ${unit.label}`, "density_kg_m3", (each) => densityOf(each, unit).value),
    sorted("±", "uncertainty_kg_m3", (each) => densityOf(each, unit).halfWidth),
    ...properties,
    column("Status", (each) => [badge(each.status), " ", each.message], "prose"),
    state("T", "temperature_K", units.temperature),
    state("P", "pressure_MPa", units.pressure),
    column("Basis", (each) => each.basis),
    column(
      "Read as",
      (each) => each.canonical_smiles && [each[understood], " ", code(each.canonical_smiles)],
      "text",
    ),
    ...own.slice(LEADING_COLUMNS),
  ];
}

function summary({ statuses, warnings, errors }) {
  const causes = (counts) =>
    Object.entries(counts).map(([flag, count]) => `${flagTitle(flag)}: ${whole(count)}`);
  const tallies = ["ok", "warning", "error"].filter((status) => statuses[status]);
  return row(
    tallies.map((status) =>
      badge(
        status,
        status === "ok" ? `${whole(statuses.ok)} ok` : counted(statuses[status], status),
      ),
    ),
    hint([...causes(warnings), ...causes(errors)].join(" · ")),
  );
}

export function resultsCard(job, signal, onDeleted) {
  const path = jobPath(job.id);
  const restart = (delayMs) => {
    clearErrors(element);
    rows.restart(delayMs);
  };
  const saving = downloadFields(job, () => restart(0));
  const filters = form(
    { class: "filters", "aria-label": "Filters", oninput: () => restart(TYPING_PAUSE_MS) },
    () => restart(0),
    field("Status", select("status", STATUSES)),
    field("Containing", input("text", { type: "search", maxlength: 200 })),
    field("Density from", input("min_density_kg_m3", { inputmode: "decimal" })),
    field("Density to", input("max_density_kg_m3", { inputmode: "decimal" })),
    field(
      "Conditions",
      input("where", { type: "search", placeholder: "viscosity < 10 cP, boiling point > 150 C" }),
    ),
  );

  function load(page, order, current) {
    const query = {
      ...valuesOf(filters),
      ...page,
      sort_by: order.by,
      descending: order.descending,
      output_units: "kg/m3,K,MPa", // the page converts them, whatever the upload asked for
    };
    for (const name of ["min_density_kg_m3", "max_density_kg_m3"]) {
      const bound = optionalNumberFrom(query[name], name);
      query[name] = bound == null ? null : saving.units().density.toBase(bound);
    }
    return get(`${path}/rows`, query, current);
  }

  function remove() {
    if (!confirm("Delete these results and the uploaded file from the server?")) return;
    request("DELETE", path, { signal }).then(onDeleted, (error) => blame(element, error));
  }

  const onFailure = (error) => blame(element, error);
  const rows = pagedTable({
    label: "Results",
    load,
    columns: (page) => columnsOf(page, saving.units()),
    empty: "No row fits these filters.",
    signal,
    onFailure,
  });
  const element = card(
    "Results",
    summary(job.screen),
    unreadNotice(job.screen.unread_columns),
    saving.element,
    filters,
    rows.element,
    hint(
      `${counted(job.screen.rows, "row")} from ${job.screen.parameter_set}. ± is the half-width of the 95 % interval, ` +
        `or a cautious bound for a metal. The download has every column. Anyone with this page's address ` +
        `can see the results, until ${moment(job.expires_at)}.`,
    ),
    disclosure("How the file was read", list(job.screen.notes)),
    button("Delete", remove),
  );
  return element;
}
