// What a plot has on its upright axis: the density, or another property in the same shape.

import { densityOf } from "../shared/format.js";

function densityIn(unit) {
  function read(row) {
    if (row.density_kg_m3 == null) return null;
    const [low, value, high] = [-1, 0, 1].map((sign) =>
      unit.fromBase(row.density_kg_m3 + sign * row.uncertainty_kg_m3),
    );
    const { value: text, halfWidth } = densityOf(row, unit);
    return { value, low, high, text, bounds: `± ${halfWidth}` };
  }

  return { name: "density", title: "Density", unit, read };
}

/** Only the plot against temperature shows another property. */
export const ordinateOf = (sweep, { plotted, units }) =>
  (sweep.quantity === "temperature" && plotted) || densityIn(units.density);
