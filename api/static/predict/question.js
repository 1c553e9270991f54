// The form, and the question that it asks. The address holds the same question.

import { addressOf } from "../shared/address.js";
import { Refusal } from "../shared/api.js";
import { disclosure, h, hint } from "../shared/dom.js";
import { checkbox, field, form, input, optionalNumberFrom, select } from "../shared/fields.js";
import { capitalised } from "../shared/format.js";
import { methodFields } from "../shared/method.js";
import { propertiesIn, PROPERTY_CHOICES } from "../shared/properties.js";
import { ATMOSPHERE_MPA, inUnit, isUsual, stateField, unitMenu } from "../shared/units.js";
import { wordingOf } from "../shared/wording.js";
import { fieldsOf } from "./composition.js";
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

/** Writes "sat" in the pressure's box, for those who do not know that it can be typed. */
function saturationBox(pressure) {
  const element = checkbox(
    null,
    "Saturated liquid, at its own vapour pressure",
    pressure.isSaturated(),
  );
  const box = element.querySelector("input");
  box.addEventListener("input", () => {
    pressure.number.value = box.checked ? "sat" : pressure.unit().fromBase(ATMOSPHERE_MPA);
  });
  pressure.number.addEventListener("input", () => (box.checked = pressure.isSaturated()));
  return element;
}

export function questionForm(context, { onChange, onSubmit }) {
  const { query } = context;
  const compounds = compoundFields(context, { onChange, onSubmit });
  const temperature = stateField("temperature", "Temperature", query);
  const pressure = stateField("pressure", "Pressure", query);
  const density = unitMenu("density", query.get("density_unit"));
  const plot = select("plot", [["", "Density"], ...PROPERTY_CHOICES], query.get("plot"));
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
    { class: "question", "aria-label": "Question", oninput: onChange },
    onSubmit,
    h(
      "div",
      { class: "card essentials", "data-other-errors": true },
      compounds.element,
      h("div", { class: "state" }, temperature.element, pressure.element),
    ),
    h(
      "div",
      { class: "card options" },
      h("div", { class: "pair" }, field("Density in", density.element), field("Plot", plot)),
      saturationBox(pressure),
      method.element,
      rangeBox,
    ),
    h("button", { hidden: true }, "Predict"), // for the Enter key
  );

  function read() {
    const units = {
      temperature: temperature.unit(),
      pressure: pressure.unit(),
      density: density.unit(),
    };
    const plotted = propertiesIn(units).find(({ name }) => name === plot.value);
    if (plot.value && !plotted)
      throw new Refusal({ field: "plot", message: "There is no such property." });
    return {
      ...compounds.read(),
      state: { temperature_K: temperature.value(), pressure_MPa: pressure.value() },
      method: method.values(),
      ranges: Object.assign({}, ...ranges.map((each) => each.read())),
      units,
      wording: wordingOf(element, units),
      plotted,
    };
  }

  return { ...compounds, element, read, showMethod: () => (method.element.open = true) };
}

export function addressOfQuestion({ compounds, mixture, state, method, ranges, units, plotted }) {
  const unitNames = Object.entries(units)
    .filter(([quantity, unit]) => !isUsual(quantity, unit))
    .map(([quantity, unit]) => [`${quantity}_unit`, unit.name]);
  return addressOf("predict", {
    smiles: compounds.map(({ smiles }) => smiles),
    ...(mixture && fieldsOf(mixture)),
    ...state,
    ...method,
    ...ranges,
    plot: plotted?.name,
    ...Object.fromEntries(unitNames),
  });
}
