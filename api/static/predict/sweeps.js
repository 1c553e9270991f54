// What each plot varies, and the rows along it.

import { asValue, post, Refusal } from "../shared/api.js";
import { tidy } from "../shared/format.js";
import { SATURATION } from "../shared/units.js";
import { untyped } from "../shared/wording.js";
import { fieldsOf, SCALES, shares } from "./composition.js";
import { whereOf } from "./facts.js";
import { pressuresFor, temperaturesFor } from "./ranges.js";

const STEPS = 20;
const upTo = (top) =>
  Array.from({ length: STEPS + 1 }, (_, step) => tidy((top * step) / STEPS, 12));

// A sweep's `varied` are fields of the grid, and `xOf` places a row or a measurement on its axis.

function stateSweep(quantity, name, values, held, { units }) {
  const unit = units[quantity];
  return {
    quantity,
    held: `at ${held}`,
    axis: `${quantity}, ${unit.label}`,
    unitLabel: unit.label,
    xs: values.map(unit.fromBase),
    varied: { [name]: values },
    xOf: (point) => unit.fromBase(point[name]),
  };
}

/** The first component goes from none to all, and the others keep their proportions. */
function compositionSweep(liquid, question) {
  const { by, fractions } = liquid.composition;
  const [first, ...others] = fractions;
  const rest = shares(first < 1 ? others : others.map(() => 1));
  const fractionsAt = (share) => [share, ...rest.map((part) => tidy(part * (1 - share), 12))];
  const unitLabel = SCALES[by].unit.toLowerCase();
  return {
    quantity: "composition",
    held:
      whereOf(question) +
      (others.length > 1 ? `, with the others in ${first < 1 ? "fixed" : "equal"} proportion` : ""),
    axis: `${unitLabel} of ${liquid.components[0].name}`,
    unitLabel,
    xs: upTo(100),
    varied: { [question.mixture.by]: null, [by]: upTo(1).map(fractionsAt) },
    fractionsAt,
    xOf: (point) => 100 * point[by][0],
  };
}

function loadingSweep(question) {
  const xs = upTo(Math.ceil(2 * question.mixture.loading + 0.01) / 2);
  return {
    quantity: "loading",
    held: whereOf(question),
    axis: "CO₂ loading, mol per mol of amine",
    unitLabel: "mol/mol",
    xs,
    varied: { co2_loading_mol_mol: xs },
    xOf: (point) => point.co2_loading_mol_mol,
  };
}

export function sweepsFor(liquids, question) {
  const { state, units, mixture } = question;
  const [temperatures, pressures] = [
    temperaturesFor(liquids, question),
    pressuresFor(liquids, question),
  ];
  return [
    mixture?.loading != null && loadingSweep(question),
    liquids[0].composition && compositionSweep(liquids[0], question),
    stateSweep(
      "temperature",
      "temperature_K",
      temperatures,
      units.pressure.text(state.pressure_MPa),
      question,
    ),
    stateSweep(
      "pressure",
      "pressure_MPa",
      pressures,
      units.temperature.text(state.temperature_K),
      question,
    ),
  ].filter(Boolean);
}

/** A liquid's `points` along a sweep, whose `y` is null without a value; or the `refusal` of them all. */
export async function curveOf(liquid, sweep, ordinate, question, signal) {
  const { state, method, mixture, wording } = question;
  const held = Object.entries({ ...state, ...(mixture && fieldsOf(mixture)) });
  const body = {
    ...method,
    parameter_set: liquid.row.parameter_set, // the version that gave the number, even if the default moves
    smiles: liquid.substance.smiles,
    ...Object.fromEntries(held.map(([name, value]) => [name, [value]])),
    ...sweep.varied,
    properties: ordinate.properties,
  };
  // As a number, a liquid's own vapour pressure would be flagged as boiling.
  if (state.pressure_MPa === SATURATION)
    body.pressure_MPa = body.pressure_MPa.map((each) =>
      each === liquid.row.pressure_MPa ? SATURATION : each,
    );
  const grid = await post("grid", body, signal, untyped(wording)).catch(asValue);
  if (grid instanceof Refusal) return { liquid, points: [], refusal: grid };
  const fractionsAt = (x) =>
    sweep.fractionsAt?.(tidy(x / 100, 12)) ?? liquid.composition?.fractions;
  return {
    liquid,
    points: grid.rows.map((row, place) => {
      const x = sweep.xs[place];
      return { x, y: ordinate.read(row), row, fractions: fractionsAt(x) };
    }),
  };
}
