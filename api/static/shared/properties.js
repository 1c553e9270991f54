// The properties besides density, and how each is read from a result row.

import { significant, typeset } from "./format.js";
import { unitOf } from "./units.js";

const fixedUnit = (name, label) => () => ({ name, label, fromBase: (value) => value });

/** By the API's name. A row's fields are that name, `low`, `high` or nothing, and the `suffix`. */
const PROPERTIES = {
  viscosity: {
    title: "Viscosity",
    suffix: "mPa_s",
    isLogarithmic: true,
    unitAmong: fixedUnit("mPa_s", "mPa s"),
  },
  vapour_pressure: {
    title: "Vapour pressure",
    suffix: "MPa",
    isLogarithmic: true,
    // It is absolute, even where the state is read from a gauge.
    unitAmong: ({ pressure }) => unitOf("pressure", pressure.name.replace(/^(bar|psi)g$/, "$1")),
  },
  surface_tension: {
    title: "Surface tension",
    suffix: "mN_m",
    unitAmong: fixedUnit("mN_m", "mN/m"),
  },
};

export const PROPERTY_CHOICES = Object.entries(PROPERTIES).map(([name, { title }]) => [
  name,
  title,
]);

export const rounded = (value) => (value == null ? null : typeset(significant(value, 3)));

function property(name, units) {
  const { title, suffix, isLogarithmic, unitAmong } = PROPERTIES[name];
  const unit = unitAmong(units);

  /** A value without a basis is the rough one that only serves the flags, and is not shown. */
  function read(row) {
    if (!row?.[`${name}_basis`]) return null;
    const [value, low, high] = ["", "_low", "_high"]
      .map((part) => row[`${name}${part}_${suffix}`])
      .map((each) => (each == null ? null : unit.fromBase(each)));
    const bounds = low == null ? null : `${rounded(low)} to ${rounded(high)}`;
    return value == null ? null : { value, low, high, text: rounded(value), bounds };
  }

  return { name, title, properties: [name], field: `${name}_${suffix}`, unit, isLogarithmic, read };
}

export const propertiesIn = (units) => Object.keys(PROPERTIES).map((name) => property(name, units));
