// The stored measurements of a liquid, and which of them lie on a curve.

import { getIfSoon } from "../shared/api.js";
import { isMetal } from "./answers.js";

// Within each of these, a measurement's density differs from the curve's by about 0.05 % or less.
const NEAR = { temperature: 0.5, pressure: 0.5, composition: 0.002, loading: 0.002 };
const LARGEST_PAGE = 5000;

/** Those that are not excluded. A mixture's come with their fractions in the order asked. */
export async function measurementsOf({ row, components }, ordinate, signal) {
  if (isMetal(row)) return [];
  const smiles = components?.map((each) => each.row?.canonical_smiles ?? each.smiles);
  const found = [];
  for (;;) {
    const query = {
      smiles: smiles ?? row.canonical_smiles,
      properties: ordinate.properties,
      excluded: "false",
      limit: LARGEST_PAGE,
      offset: found.length,
    };
    const page = await getIfSoon("measurements", query, signal);
    found.push(...page.rows);
    if (found.length >= page.total || !page.rows.length) return found;
  }
}

export function liesOn({ liquid, points }, sweep, measurement) {
  const [first, last] = [sweep.xs[0], sweep.xs.at(-1)];
  const x = sweep.xOf(measurement);
  // With a margin, since a curve from 1 atm must show what was measured at 1 bar.
  const margin = 0.01 * (last - first);
  if (!points.length || x < first - margin || x > last + margin) return false;
  // The pressure of a saturated liquid changes along its curve.
  const { row } = points.reduce((one, other) =>
    Math.abs(other.x - x) < Math.abs(one.x - x) ? other : one,
  );
  const { by, fractions = [] } = liquid.composition ?? {};
  if (liquid.components && !by) return false;
  const gaps = {
    temperature: [measurement.temperature_K - row.temperature_K],
    pressure: [measurement.pressure_MPa - row.pressure_MPa],
    loading: [(measurement.co2_loading_mol_mol ?? 0) - (row.co2_loading_mol_mol ?? 0)],
    composition: (sweep.fractionsAt?.(x / 100) ?? fractions).map(
      (fraction, place) => measurement[by][place] - fraction,
    ),
  };
  if (!sweep.fractionsAt) delete gaps[sweep.quantity];
  return Object.entries(gaps).every(([name, each]) =>
    each.every((gap) => Math.abs(gap) <= NEAR[name]),
  );
}
