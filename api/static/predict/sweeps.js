// What each plot varies, and the rows and stored measurements along it.

import { asValue, getIfSoon, post, Refusal } from "../shared/api.js";
import { tidy } from "../shared/format.js";
import { isMetal } from "./answers.js";
import { pressuresFor, temperaturesFor } from "./ranges.js";

// Within these, a measurement's density differs from that on the curve by about 0.05 %.
const NEAR = { temperature_K: 0.5, pressure_MPa: 0.5 };
const COMPOSITION_STEPS = 20;
const LARGEST_PAGE = 5000;

function stateSweep(quantity, name, values, held, { state, units }) {
  const unit = units[quantity];
  // With a margin, since a curve from 1 atm must show what was measured at 1 bar.
  const margin = 0.01 * (values.at(-1) - values[0]);
  const isWithin = (value) => value >= values[0] - margin && value <= values.at(-1) + margin;
  return {
    quantity,
    title: `Density against ${quantity}`,
    held: `at ${units[held.quantity].text(state[held.name])}`,
    axis: `${quantity}, ${unit.label}`,
    unitLabel: unit.label,
    xs: values.map(unit.fromBase),
    asked: unit.fromBase(state[name]),
    varied: { [name]: values },
    nearness: `within ${NEAR[held.name]} ${held.unit}`,
    shows: (point) =>
      isWithin(point[name]) && Math.abs(point[held.name] - state[held.name]) <= NEAR[held.name],
    xOf: (point) => unit.fromBase(point[name]),
  };
}

/** The first component goes from none to all, and the others keep their proportions. */
function compositionSweep({ compounds, mixture, state, units }) {
  const [first, ...middle] = mixture.fractions;
  const others = middle.map((fraction) =>
    first < 1 ? fraction / (1 - first) : 1 / (middle.length + 1),
  );
  const shares = Array.from(
    { length: COMPOSITION_STEPS + 1 },
    (_, step) => step / COMPOSITION_STEPS,
  );
  const unitLabel = mixture.by === "mass_fractions" ? "mass %" : "mole %";
  const compositions = shares.map((share) => [
    share,
    ...others.map((part) => tidy(part * (1 - share), 12)),
  ]);
  return {
    quantity: "composition",
    title: "Density against composition",
    held:
      `at ${units.temperature.text(state.temperature_K)} and ${units.pressure.text(state.pressure_MPa)}` +
      (middle.length ? `, with the others in ${first < 1 ? "fixed" : "equal"} proportion` : ""),
    axis: `${unitLabel} of ${compounds[0].smiles}`,
    unitLabel,
    xs: shares.map((share) => tidy(100 * share, 12)),
    asked: 100 * first,
    varied: { [mixture.by]: compositions },
  };
}

export function sweepsFor(liquids, question) {
  const temperature = { quantity: "temperature", name: "temperature_K", unit: "K" };
  const pressure = { quantity: "pressure", name: "pressure_MPa", unit: "MPa" };
  return [
    ...(question.mixture ? [compositionSweep(question)] : []),
    stateSweep(
      "temperature",
      "temperature_K",
      temperaturesFor(liquids, question),
      pressure,
      question,
    ),
    stateSweep("pressure", "pressure_MPa", pressuresFor(question), temperature, question),
  ];
}

/** A liquid's `points` along a sweep, or the `refusal` of them all. */
export async function curveOf(liquid, sweep, { state, method, mixture }, signal) {
  const body = {
    ...method,
    parameter_set: liquid.row.parameter_set, // the version that gave the number, even if the default moves
    smiles: liquid.substance.smiles,
    temperature_K: [state.temperature_K],
    pressure_MPa: [state.pressure_MPa],
    ...(mixture && { [mixture.by]: [mixture.fractions] }),
    ...sweep.varied,
  };
  const grid = await post("grid", body, signal).catch(asValue);
  if (grid instanceof Refusal) return { liquid, points: [], refusal: grid };
  const compositionAt = (place) => mixture && (body[mixture.by][place] ?? mixture.fractions);
  return {
    liquid,
    points: grid.rows.map((row, place) => ({
      x: sweep.xs[place],
      row,
      fractions: compositionAt(place),
    })),
  };
}

/** The stored measurements of a pure compound that are not excluded. */
export async function measurementsOf({ row, substance }, signal) {
  if (isMetal(row) || Array.isArray(substance.smiles)) return [];
  const found = [];
  for (;;) {
    const query = {
      smiles: row.canonical_smiles,
      excluded: "false",
      limit: LARGEST_PAGE,
      offset: found.length,
    };
    const page = await getIfSoon("measurements", query, signal);
    found.push(...page.rows);
    if (found.length >= page.total || !page.rows.length) return found;
  }
}
