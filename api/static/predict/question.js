// The form, and the question that it asks. The address holds the same question.

import { addressOf } from "../shared/address.js";
import { Refusal } from "../shared/api.js";
import { disclosure, h, hint } from "../shared/dom.js";
import { field, form, input, optionalNumberFrom, select } from "../shared/fields.js";
import { capitalised } from "../shared/format.js";
import { methodFields } from "../shared/method.js";
import { inUnit, stateField, unitChoices, unitOf } from "../shared/units.js";
import { compoundFields } from "./compounds.js";

/** The two ends of a plot, in the unit of `state`. Either may be left to the page. */
function rangeFields(quantity, name, state, query) {
  const ends = [`min_${name}`, `max_${name}`].map((end) =>
    input(end, { value: inUnit(query.get(end) ?? "", state.unit()), placeholder: "Automatic" }),
  );
  const labels = [`${capitalised(quantity)} from`, `${capitalised(quantity)} to`];

  function read() {
    const typed = ends.map((end) => optionalNumberFrom(end.value, end.name));
    const [low, high] = typed.map((value) => (value == null ? null : state.unit().toBase(value)));
    if (low != null && high != null && low >= high) {
      throw new Refusal({ field: ends[1].name, message: "It must be above the start." });
    }
    return { [ends[0].name]: low, [ends[1].name]: high };
  }

  return {
    element: h(
      "div",
      { class: "pair" },
      ends.map((end, place) => field(labels[place], end)),
    ),
    read,
  };
}

export function questionForm(context, { onChange, onSubmit }) {
  const { query, about } = context;
  const compounds = compoundFields(query, about.name_lookup, onChange);
  const temperature = stateField("temperature", "Temperature", query);
  const pressure = stateField("pressure", "Pressure", query);
  const density = select(
    "density_unit",
    unitChoices("density"),
    unitOf("density", query.get("density_unit")).name,
  );
  const method = methodFields(context);
  const ranges = [
    rangeFields("temperature", "temperature_K", temperature, query),
    rangeFields("pressure", "pressure_MPa", pressure, query),
  ];
  const rangeBox = disclosure(
    "Range of the plots",
    hint("In the units above."),
    ranges.map((each) => each.element),
  );
  rangeBox.open = [...rangeBox.querySelectorAll("input")].some((end) => end.value);

  const element = form(
    { class: "card", "aria-label": "Question", oninput: onChange },
    onSubmit,
    compounds.element,
    temperature.element,
    pressure.element,
    field("Density in", density),
    method.element,
    rangeBox,
    h("button", { class: "primary" }, "Predict"),
  );

  const read = () => ({
    ...compounds.read(),
    state: { temperature_K: temperature.value(), pressure_MPa: pressure.value() },
    method: method.values(),
    ranges: Object.assign({}, ...ranges.map((each) => each.read())),
    units: {
      temperature: temperature.unit(),
      pressure: pressure.unit(),
      density: unitOf("density", density.value),
    },
  });

  return { element, read, showMethod: () => (method.element.open = true) };
}

export function addressOfQuestion({ compounds, mixture, state, method, ranges, units }) {
  const unitNames = Object.entries(units)
    .filter(([quantity, unit]) => unit.name !== unitOf(quantity).name)
    .map(([quantity, unit]) => [`${quantity}_unit`, unit.name]);
  return addressOf("predict", {
    smiles: compounds.map(({ smiles }) => smiles),
    ...(mixture && { [mixture.by]: mixture.fractions }),
    ...state,
    ...method,
    ...ranges,
    ...Object.fromEntries(unitNames),
  });
}
