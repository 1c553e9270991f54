// From a measured density back to a strength or a state, and a liquid that is blocked in.

import { post, Refusal } from "../shared/api.js";
import { badge, h, hint } from "../shared/dom.js";
import { field, input, numberFrom, optionalNumberFrom, select } from "../shared/fields.js";
import { decimalsFor, flagTitle, typeset } from "../shared/format.js";
import { warningOf } from "./cards.js";
import { shares } from "./composition.js";
import { calculator } from "./panels.js";

const READING = ["density_kg_m3", "density_uncertainty_kg_m3"];

/** The first component's share is sought, and the others keep their proportions. */
function fractionTask(liquid, by, words) {
  const { smiles, co2_loading_mol_mol } = liquid.substance;
  const others = liquid.fractions[by]?.slice(1);
  if (smiles.length > 2 && !others?.some(Boolean)) return null;
  return {
    title: `${words} of ${liquid.components[0].name}`,
    find: by.slice(0, -1),
    unit: { label: "%", fromBase: (fraction) => 100 * fraction },
    substance: { smiles, co2_loading_mol_mol, ...(smiles.length > 2 && { [by]: shares(others) }) },
  };
}

/** By name, what can be found for this liquid. `state` is the part of the state that is given. */
function tasksFor(liquid, { state, units, mixture }) {
  const { temperature_K, pressure_MPa } = state;
  const filling = { fill_temperature_K: temperature_K, fill_pressure_MPa: pressure_MPa };
  const { co2_loading_mol_mol, ...unloaded } = liquid.substance;
  const pressure = { find: "pressure", unit: units.pressure };
  const temperature = { find: "temperature", unit: units.temperature };
  const tasks = {
    ...(mixture && {
      mass: fractionTask(liquid, "mass_fractions", "Mass %"),
      mole: fractionTask(liquid, "mole_fractions", "Mole %"),
      loading: {
        title: "CO₂ loading",
        find: "co2_loading",
        unit: { label: "mol/mol", fromBase: (loading) => loading },
        substance: unloaded,
      },
    }),
    temperature: { title: "Temperature", ...temperature, state: { pressure_MPa } },
    pressure: { title: "Pressure", ...pressure, state: { temperature_K } },
    warmed: { title: "Blocked in: pressure", ...pressure, state: filling, end: "temperature_K" },
    relieved: {
      title: "Blocked in: temperature",
      ...temperature,
      state: filling,
      end: "pressure_MPa",
    },
  };
  return new Map(Object.entries(tasks).filter(([, task]) => task));
}

function solution({ value, lower_bound, upper_bound, flags }, unit, status) {
  const [best, low, high] = [value, lower_bound, upper_bound].map(unit.fromBase);
  const text = (number) => typeset(number.toFixed(decimalsFor((high - low) / 2)));
  return h(
    "div",
    { class: "headline solution" },
    h("p", {}, !status && "or ", h("strong", {}, `${text(best)} ${unit.label}`)),
    h("p", {}, `95\u00a0% interval ${text(low)} to ${text(high)}`),
    status ? badge(status) : flags.map((flag) => badge("warning", flagTitle(flag))),
  );
}

export function solvePanel(liquid, question, signal, typed) {
  const { units, method, state, wording } = question;
  const tasks = tasksFor(liquid, question);
  const number = (label, name, placeholder) => field(label, input(name, { placeholder }));
  const fields = {
    density_kg_m3: number(`Measured density, ${units.density.label}`, READING[0]),
    density_uncertainty_kg_m3: number("Its own ±, at 95 %", READING[1], "0"),
    end_temperature_K: number(`Final temperature, ${units.temperature.label}`, "end_temperature_K"),
    end_pressure_MPa: number(`Final pressure, ${units.pressure.label}`, "end_pressure_MPa"),
  };
  const choices = [...tasks].map(([name, { title }]) => [name, title]);

  function given({ end }, values) {
    if (end) {
      const unit = end === "temperature_K" ? units.temperature : units.pressure;
      return { [end]: unit.toBase(numberFrom(values[`end_${end}`], `end_${end}`)) };
    }
    const inBase = (name) => units.density.toBase(optionalNumberFrom(values[name], name) ?? 0);
    return Object.fromEntries(READING.map((name) => [name, inBase(name)]));
  }

  async function answer(values, current) {
    const task = tasks.get(values.task);
    const wanted = task.end ? [`end_${task.end}`] : READING;
    for (const [name, element] of Object.entries(fields)) element.hidden = !wanted.includes(name);
    const premise = hint(
      task.end
        ? "A rigid vessel is filled and closed at the state of the question. Real ones give a little."
        : "All else is as in the question. Its own value of what is sought is not used.",
    );
    if (!values[wanted[0]].trim()) return premise;
    const body = {
      ...(task.substance ?? liquid.substance),
      ...(task.state ?? state),
      ...method,
      ...given(task, values),
      find: task.find,
    };
    const found = await post("solve", body, current, wording).catch((error) => {
      throw error instanceof Refusal ? new Refusal({ message: error.message }) : error;
    });
    return [
      solution(found, task.unit, found.status),
      found.other_solutions.map((other) => solution(other, task.unit)),
      warningOf(found) || (found.message && hint(found.message)),
      premise,
    ];
  }

  const find = field("Find", select("task", choices));
  return calculator("Solve", [find, Object.values(fields)], answer, signal, typed);
}
