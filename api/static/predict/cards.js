// An answer in words and numbers, and a molecule with its groups.

import { Refusal } from "../shared/api.js";
import { code, facts, h, hint, notice, stack } from "../shared/dom.js";
import {
  densityOf,
  fixed,
  flagTitle,
  significant,
  tidy,
  typeset,
  whole,
} from "../shared/format.js";
import { column, numbers, table } from "../shared/table.js";
import { isMetal } from "./answers.js";

const BASES = {
  groups: [
    "Predicted from its groups alone.",
    "At least one component is predicted from its groups alone.",
  ],
  anchored: [
    "Refined by measurements of this compound.",
    "Each component is refined by its own measurements.",
  ],
};

export const swatch = (colour) => h("span", { class: "swatch", style: { background: colour } });

function basisOf(row) {
  if (isMetal(row)) return `From ${row.basis}, a reference model for liquid metals.`;
  const meaning = BASES[row.basis]?.[row.mole_fractions.length ? 1 : 0] ?? `Basis: ${row.basis}.`;
  return `${meaning} Parameter set ${row.parameter_set}.`;
}

function properties(row, units) {
  const measure = (value, unit, digits) =>
    value == null ? null : `${typeset(significant(value, digits))} ${unit}`;
  const limit = (name) => {
    if (row[name] == null) return null;
    const isMeasured = row.measured_limits.includes(name);
    const value = typeset(fixed(units.temperature.fromBase(row[name]), isMeasured ? 1 : 0));
    return `${value} ${units.temperature.label}${isMeasured ? "" : ", estimated"}`;
  };
  return facts([
    ["Molar density", measure(row.molar_density_mol_L, "mol/L", 4)],
    ["Molar mass", measure(row.molar_mass_g_mol, "g/mol", 5)],
    ["Mole fractions", row.mole_fractions.map((fraction) => tidy(fraction, 4)).join(", ")],
    ["Excess volume", measure(row.excess_volume_cm3_mol, "cm³/mol", 2)],
    ["Compressibility", measure(row.isothermal_compressibility_per_MPa, "MPa⁻¹", 3)],
    ["Expansivity", measure(row.thermal_expansion_per_K, "K⁻¹", 3)],
    ["Thermal pressure", measure(row.thermal_pressure_MPa_K, "MPa/K", 3)],
    ["Internal pressure", measure(row.internal_pressure_MPa, "MPa", 3)],
    ["Melting point", limit("melting_point_K")],
    ["Boiling point", limit("boiling_point_K")],
    ["Critical point", limit("critical_temperature_K")],
  ]);
}

function outcome({ row, refusal }, { state, units }) {
  const where = `at ${units.temperature.text(state.temperature_K)} and ${units.pressure.text(state.pressure_MPa)}`;
  if (refusal)
    return [h("p", { class: "no-value" }, `No density ${where}`), notice("error", refusal.message)];
  const { value, halfWidth } = densityOf(row, units.density);
  const percent = significant((100 * row.uncertainty_kg_m3) / row.density_kg_m3, 2);
  const interval = isMetal(row) ? "a cautious bound of" : "a 95\u00a0% interval of";
  return [
    h("p", { class: "density" }, h("strong", {}, value), ` ± ${halfWidth} ${units.density.label}`),
    h("p", {}, `${where}, with ${interval} ±\u00a0${percent}\u00a0%`),
    row.flags.length > 0 &&
      notice("warning", h("strong", {}, row.flags.map(flagTitle).join(" · ")), row.message),
    hint(basisOf(row)),
  ];
}

function structure({ row, split }) {
  if (isMetal(row)) {
    const symbol = h("div", { class: "element" }, row.canonical_smiles.replace(/[[\]]/g, ""));
    return h(
      "div",
      { class: "structure metal" },
      symbol,
      hint("A liquid metal has no groups. Choose its model under Method."),
    );
  }
  if (!split) return null;
  if (split instanceof Refusal) return hint(`It cannot be drawn: ${split.message}`);
  const columns = [
    column("Group", ({ name }) => [swatch(split.colours[name]), name]),
    numbers("Count", (group) => group.count),
    ...(split.groups.some((group) => group.compounds_in_fit != null)
      ? [numbers("Compounds fitted", (group) => whole(group.compounds_in_fit))]
      : []),
  ];
  // As an image, an SVG can run no script.
  const src = `data:image/svg+xml,${encodeURIComponent(split.svg)}`;
  const picture = h("img", { src, alt: `${split.canonical_smiles}, with its groups in colour` });
  return h("div", { class: "structure" }, picture, table("Groups", columns, split.groups));
}

function title({ name, colour, row }, hasSwatch) {
  const wasRespelled = row?.canonical_smiles && row.canonical_smiles !== name;
  return h(
    "div",
    {},
    h("h2", { class: "smiles" }, hasSwatch && swatch(colour), name),
    wasRespelled && hint("Read as ", code(row.canonical_smiles)),
  );
}

export function answerCard(liquid, question, isOneOfSeveral) {
  const { row } = liquid;
  return h(
    "section",
    { class: "card answer", "aria-label": liquid.name },
    stack(
      title(liquid, isOneOfSeveral),
      outcome(liquid, question),
      row && properties(row, question.units),
    ),
    structure(liquid),
  );
}

export function componentCard(compound) {
  const drawing = structure(compound);
  return drawing && h("section", { class: "card" }, title(compound, false), drawing);
}
