// Units, and fields that take a temperature or a pressure in any of them.

import { field, input, numberFrom, select } from "./fields.js";
import { tidy } from "./format.js";

export const ATMOSPHERE_MPA = 0.101325;
export const STANDARD_TEMPERATURE_K = 298.15;

const LABELS = { C: "°C", F: "°F", "kg/m3": "kg/m³", "g/cm3": "g/cm³", "lb/ft3": "lb/ft³" };
const DEFAULTS = { temperature: "C", pressure: "bar", density: "kg/m3" };
const STATES = {
  temperature: { name: "temperature_K", standard: STANDARD_TEMPERATURE_K },
  pressure: { name: "pressure_MPa", standard: ATMOSPHERE_MPA },
};
const conversions = {
  density: {
    "kg/m3": { scale: 1 },
    "g/cm3": { scale: 1000 },
    "lb/ft3": { scale: 0.45359237 / 0.3048 ** 3 },
  },
};

/** The service supplies those of temperature and pressure. */
export const learnUnits = (units) => Object.assign(conversions, units);

export const unitChoices = (quantity) =>
  Object.keys(conversions[quantity]).map((name) => [name, LABELS[name] ?? name]);

/** The base units are K, absolute MPa and kg/m³. An unknown name gives the default unit. */
export function unitOf(quantity, wanted) {
  const name = Object.hasOwn(conversions[quantity], wanted) ? wanted : DEFAULTS[quantity];
  const { scale, offset = 0 } = conversions[quantity][name];
  const label = LABELS[name] ?? name;
  // The offset is taken off in rounded numbers, so that 255.372… K is 0 °F and not 2e-11 °F.
  const fromBase = (value) => tidy((tidy(value, 12) - tidy(offset, 12)) / scale, 9);
  return {
    name,
    label,
    fromBase,
    toBase: (value) => tidy(value * scale + offset, 13),
    text: (value, digits = 7) => `${tidy(fromBase(value), digits)} ${label}`,
  };
}

/** A number from an address as a field shows it. Anything else stays, to be refused there. */
export function inUnit(text, unit) {
  try {
    return String(unit.fromBase(numberFrom(text)));
  } catch {
    return text;
  }
}

/** A number with a choice of unit. `query` may give both; `value()` is in the base unit. */
export function stateField(quantity, label, query = new URLSearchParams()) {
  const { name, standard } = STATES[quantity];
  const first = unitOf(quantity, query.get(`${quantity}_unit`));
  const number = input(name, { value: inUnit(query.get(name) ?? String(standard), first) });
  const units = select(null, unitChoices(quantity), first.name, {
    "aria-label": `Unit of ${label.toLowerCase()}`,
  });
  const unit = () => unitOf(quantity, units.value);
  return {
    element: field(label, number, units),
    unit,
    value: () => unit().toBase(numberFrom(number.value, name)),
  };
}
