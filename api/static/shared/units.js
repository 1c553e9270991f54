// Units, and fields that take a temperature or a pressure in any of them.

import { field, input, numberFrom, select } from "./fields.js";
import { tidy } from "./format.js";

export const ATMOSPHERE_MPA = 0.101325;
export const STANDARD_TEMPERATURE_K = 298.15;

export const SATURATION = "saturation";

const LABELS = {
  C: "°C",
  F: "°F",
  "kg/m3": "kg/m³",
  "g/cm3": "g/cm³",
  "lb/ft3": "lb/ft³",
  "lb/gal": "lb/US gal",
  sg: "SG (H₂O 4\u00a0°C)",
  sg20C: "SG (H₂O 20\u00a0°C)",
  sg60F: "SG (H₂O 60\u00a0°F)",
};
const DEFAULTS = { temperature: "C", pressure: "bar", density: "kg/m3" };
const STATES = {
  temperature: { name: "temperature_K", standard: STANDARD_TEMPERATURE_K },
  pressure: { name: "pressure_MPa", standard: ATMOSPHERE_MPA },
};
const conversions = {};

export const learnUnits = (units) => Object.assign(conversions, units);

export const unitChoices = (quantity) =>
  Object.keys(conversions[quantity]).map((name) => [name, LABELS[name] ?? name]);

// A browser may be set to refuse storage. Units then last as long as the page.
const chosen = {};
const storageKey = (quantity) => `gcpredict.${quantity}_unit`;

function remember(quantity, name) {
  chosen[quantity] = name;
  try {
    localStorage.setItem(storageKey(quantity), name);
  } catch {}
}

function remembered(quantity) {
  try {
    return chosen[quantity] ?? localStorage.getItem(storageKey(quantity));
  } catch {
    return null;
  }
}

/** Whether an address can leave this unit out, and still show it here and in a fresh browser. */
export const isUsual = (quantity, { name }) =>
  name === DEFAULTS[quantity] && name === unitOf(quantity).name;

/** The base units are K, absolute MPa and kg/m³. An unknown name gives the unit last chosen. */
export function unitOf(quantity, wanted) {
  const name = [wanted, remembered(quantity), DEFAULTS[quantity]].find((each) =>
    Object.hasOwn(conversions[quantity], each),
  );
  const { scale, offset = 0 } = conversions[quantity][name];
  const label = LABELS[name] ?? name;
  // The offset is taken off in rounded numbers, so that 255.372… K is 0 °F and not 2e-11 °F.
  const fromBase = (value) => tidy((tidy(value, 12) - tidy(offset, 12)) / scale, 9);
  return {
    name,
    label,
    fromBase,
    toBase: (value) => tidy(value * scale + offset, 13),
    text: (value, digits = 7) =>
      value === SATURATION ? value : `${tidy(fromBase(value), digits)} ${label}`,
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

/** A menu of units, whose choice is remembered for every view. */
export function unitMenu(quantity, wanted, attributes) {
  const element = select(null, unitChoices(quantity), unitOf(quantity, wanted).name, {
    oninput: () => remember(quantity, element.value),
    ...attributes,
  });
  return { element, unit: () => unitOf(quantity, element.value) };
}

/** A number with a choice of unit. `query` may give both; `value()` is in the base unit, or SATURATION. */
export function stateField(quantity, label, query = new URLSearchParams()) {
  const { name, standard } = STATES[quantity];
  const { element: units, unit } = unitMenu(quantity, query.get(`${quantity}_unit`), {
    "aria-label": `Unit of ${label.toLowerCase()}`,
  });
  const number = input(name, { value: inUnit(query.get(name) ?? String(standard), unit()) });
  const isSaturated = () =>
    quantity === "pressure" && /^\s*sat(urat(ed|ion))?\s*$/i.test(number.value);
  return {
    element: field(label, number, units),
    unit,
    number,
    isSaturated,
    value: () => (isSaturated() ? SATURATION : unit().toBase(numberFrom(number.value, name))),
  };
}
