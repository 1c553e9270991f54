// What an answer says besides its density. A fact that does not apply is null.

import { badge, hint } from "../shared/dom.js";
import { fixed, flagTitle, significant, tidy, typeset } from "../shared/format.js";
import { propertiesIn } from "../shared/properties.js";
import { SATURATION } from "../shared/units.js";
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

export function basisOf(row) {
  if (isMetal(row)) return `From ${row.basis}, a reference model for liquid metals.`;
  const meaning = BASES[row.basis]?.[row.mole_fractions.length ? 1 : 0] ?? `Basis: ${row.basis}.`;
  return `${meaning} Parameter set ${row.parameter_set}.`;
}

export const whereOf = ({ state, units }) =>
  `at ${units.temperature.text(state.temperature_K)} and ${units.pressure.text(state.pressure_MPa)}`;

const measure = (value, unit, digits) =>
  value == null ? null : `${typeset(significant(value, digits))} ${unit}`;

function limit(row, name, unit) {
  if (row[name] == null) return null;
  const isMeasured = row.measured_limits.includes(name);
  const value = typeset(fixed(unit.fromBase(row[name]), isMeasured ? 1 : 0));
  return `${value} ${unit.label}${isMeasured ? "" : ", estimated"}`;
}

/** The value with its 95 % interval, and the flags that the density does not have too. */
export function propertyFact({ row, properties }, { name, unit, read }) {
  const found = read(properties[name]);
  if (!found) return null;
  const doubts = properties[name].flags.filter((flag) => !row.flags.includes(flag));
  return [
    `${found.text} ${unit.label}`,
    found.bounds && hint(`95\u00a0%: ${found.bounds}`),
    doubts.map((flag) => badge("warning", flagTitle(flag))),
  ];
}

/** Why a property is missing or in doubt. */
export function propertyRemarks({ row, properties }) {
  const remarks = Object.values(properties).map((own) => own?.message);
  return row.status === "error" ? [] : [...new Set(remarks.filter(Boolean))];
}

export const mainFacts = (liquid, question) => [
  ...propertiesIn(question.units).map((each) => [each.title, propertyFact(liquid, each)]),
  ...stateFacts(liquid.row, question),
];

const stateFacts = (row, { state, units }) => [
  [
    "Pressure",
    state.pressure_MPa === SATURATION && row.pressure_MPa != null
      ? units.pressure.text(row.pressure_MPa, 4)
      : null,
  ],
  ["Melting point", limit(row, "melting_point_K", units.temperature)],
  ["Boiling point", limit(row, "boiling_point_K", units.temperature)],
  ["Mole fractions", row.mole_fractions?.map((fraction) => tidy(fraction, 4)).join(", ") || null],
  ["Molar mass", measure(row.molar_mass_g_mol, "g/mol", 5)],
];

export const furtherFacts = ({ row }, { units }) => [
  ["Molar density", measure(row.molar_density_mol_L, "mol/L", 4)],
  ["Excess volume", measure(row.excess_volume_cm3_mol, "cm³/mol", 2)],
  ["Compressibility", measure(row.isothermal_compressibility_per_MPa, "MPa⁻¹", 3)],
  ["Expansivity", measure(row.thermal_expansion_per_K, "K⁻¹", 3)],
  ["Thermal pressure", measure(row.thermal_pressure_MPa_K, "MPa/K", 3)],
  ["Internal pressure", measure(row.internal_pressure_MPa, "MPa", 3)],
  ["Critical point", limit(row, "critical_temperature_K", units.temperature)],
];
