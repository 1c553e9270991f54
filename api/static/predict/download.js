// A plot's table as a CSV file, in the chosen units.

import { h } from "../shared/dom.js";
import { tidy } from "../shared/format.js";

const AS_GIVEN = [
  "molar_density_mol_L",
  "isothermal_compressibility_per_MPa",
  "thermal_expansion_per_K",
  "thermal_pressure_MPa_K",
  "status",
  "flags",
  "message",
  "basis",
  "parameter_set",
];

function cell(value) {
  if (value == null) return "";
  if (typeof value === "number") return String(tidy(value, 9));
  const text = [value].flat().join(";");
  // A spreadsheet shows what follows an apostrophe instead of running it.
  const inert = /^[\s\0-\x1f]*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const propertyCells = (y, { name, unit }) => ({
  [`${name}_${unit.name}`]: y?.value,
  [`${name}_low_${unit.name}`]: y?.low,
  [`${name}_high_${unit.name}`]: y?.high,
});

function recordOf({ y, row, fractions }, liquid, ordinate, { units }) {
  const converted = (name, value, unit) => ({
    [`${name}_${unit.name.replace("/", "_")}`]: value == null ? null : unit.fromBase(value),
  });
  const numbered = (name, values) =>
    Object.fromEntries(values.map((value, place) => [`${name}_${place + 1}`, value]));
  const { smiles } = liquid.substance;
  return {
    ...(liquid.components ? numbered("smiles", smiles) : { smiles }),
    ...(fractions && numbered(liquid.composition.by.slice(0, -1), fractions)),
    ...("co2_loading_mol_mol" in liquid.substance && {
      co2_loading_mol_mol: row.co2_loading_mol_mol,
    }),
    canonical_smiles: row.canonical_smiles,
    ...converted("temperature", row.temperature_K, units.temperature),
    ...converted("pressure", row.pressure_MPa, units.pressure),
    ...converted("density", row.density_kg_m3, units.density),
    ...converted("uncertainty", row.uncertainty_kg_m3, units.density),
    ...Object.fromEntries(AS_GIVEN.map((name) => [name, row[name]])),
    ...(ordinate.properties && propertyCells(y, ordinate)),
  };
}

export function download(curves, sweep, ordinate, question) {
  const records = curves.flatMap(({ liquid, points }) =>
    points.map((point) => recordOf(point, liquid, ordinate, question)),
  );
  const lines = [Object.keys(records[0]), ...records.map(Object.values)].map(
    (cells) => `${cells.map(cell).join(",")}\r\n`,
  );
  // Without the byte-order mark, Excel does not read UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  h("a", { href, download: `${ordinate.name}-against-${sweep.quantity}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
