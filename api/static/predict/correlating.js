// Coefficients of an equation that follows the predictions, for a simulator.

import { post } from "../shared/api.js";
import { code, h, hint } from "../shared/dom.js";
import { field, input, numberFrom, select } from "../shared/fields.js";
import { significant } from "../shared/format.js";
import { column, numbers, table } from "../shared/table.js";
import { warningOf } from "./cards.js";
import { calculator } from "./panels.js";

const FORMS = [
  ["dippr105", "DIPPR 105"],
  ["polynomial", "Polynomial in T"],
  ["tait", "Tait, in T and P"],
];
const CLEARANCE_K = 8;
const ADDED_PRESSURE_MPA = 20;

/** Around the state, and clear of melting and boiling where those are known. */
function usualRange(row, temperature_K) {
  const low = Math.max(temperature_K - 20, (row.melting_point_K ?? temperature_K) + CLEARANCE_K);
  const high = Math.min(temperature_K + 60, (row.boiling_point_K ?? Infinity) - CLEARANCE_K);
  const ends = [Math.min(low, temperature_K), Math.max(high, temperature_K)];
  return ends[1] - ends[0] < 10 ? [ends[0], ends[0] + 20] : ends;
}

function report(fit, { temperature, pressure }) {
  const span = (ends, unit) => [...new Set(ends)].map((end) => unit.text(end, 5)).join(" to ");
  const pressures = fit.is_saturated ? "saturation" : span(fit.pressure_range_MPa, pressure);
  const variables = Object.entries(fit.units).map(([name, unit]) => `${name} in ${unit}`);
  const columns = [
    column("Coefficient", ([name]) => name),
    numbers("Value", ([, value]) => code(String(value))),
  ];
  return [
    h("p", {}, code(fit.equation), h("br"), h("strong", {}, `with ${variables.join(", ")}`)),
    h("div", { class: "narrow" }, table("Coefficients", columns, Object.entries(fit.coefficients))),
    warningOf(fit),
    hint(
      `It holds from ${span(fit.temperature_range_K, temperature)}, at ${pressures}. There it is within ` +
        `${Number(significant(fit.max_deviation_percent, 2))}\u00a0% of the predictions, whose own interval is up to ` +
        `±\u00a0${significant(fit.uncertainty_percent, 2)}\u00a0%. Copy every digit.`,
    ),
  ];
}

export function correlatePanel(liquid, { state, units, method, wording }, signal, typed) {
  const { temperature, pressure } = units;
  const number = (label, name, unit, value) =>
    field(`${label}, ${unit.label}`, input(name, { value: Math.round(unit.fromBase(value)) }));
  const [low, high] = usualRange(liquid.row, state.temperature_K);
  const bottom = liquid.row.pressure_MPa ?? 0;
  const top = number("Pressure to", "top", pressure, bottom + ADDED_PRESSURE_MPA);
  const fields = [
    field("Equation", select("equation", FORMS)),
    number("From", "low", temperature, low),
    number("To", "high", temperature, high),
    top,
  ];

  async function answer(values, current) {
    const inBase = (name, unit) => unit.toBase(numberFrom(values[name], name));
    const isTait = values.equation === "tait";
    top.hidden = !isTait;
    const body = {
      ...liquid.substance,
      ...method,
      form: values.equation,
      temperature_K: [inBase("low", temperature), inBase("high", temperature)],
      pressure_MPa: isTait ? [bottom, inBase("top", pressure)] : state.pressure_MPa,
    };
    return report(await post("correlate", body, current, wording), units);
  }

  return calculator("Coefficients", fields, answer, signal, typed);
}
