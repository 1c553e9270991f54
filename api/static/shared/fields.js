// Form fields, and the errors beside them.

import { Refusal } from "./api.js";
import { h, notice } from "./dom.js";

let lastId = 0;

export function input(name, attributes) {
  return h("input", {
    name,
    type: "text",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    ...attributes,
  });
}

/** Each choice is a value, or a pair of a value and its text. */
export function select(name, choices, value, attributes) {
  const element = h("select", { name, ...attributes });
  offer(element, choices, value);
  return element;
}

/** A `value` that is not among the choices is added, so that it is refused and not replaced. */
export function offer(element, choices, value) {
  const pairs = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  if (value && !pairs.some(([each]) => each === value)) pairs.push([value, value]);
  element.replaceChildren(
    ...pairs.map(([each, text]) => new Option(text, each, false, each === value)),
  );
}

/** The label is the first control's, and so is the name that errors are matched to. */
export function field(label, control, ...companions) {
  control.id ||= `field-${++lastId}`;
  const errors = h("div", { class: "errors", id: `${control.id}-errors`, role: "alert" });
  control.setAttribute("aria-describedby", errors.id);
  return h(
    "div",
    { class: "field", "data-field": control.name },
    h("label", { for: control.id }, label),
    h("div", { class: "controls" }, control, companions),
    errors,
  );
}

export function checkbox(name, label, checked = false) {
  return h("label", { class: "check" }, h("input", { type: "checkbox", name, checked }), label);
}

export function form(attributes, onSubmit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    onSubmit();
  };
  return h("form", { novalidate: true, onsubmit, ...attributes }, children);
}

/** The named controls' values: text as it is, and true or false for a box. */
export function valuesOf(container) {
  const controls = [...container.querySelectorAll("input[name]:not([type=file]), select[name]")];
  return Object.fromEntries(
    controls.map((each) => [each.name, each.type === "checkbox" ? each.checked : each.value]),
  );
}

/** Shows an error beside the field that it names, else at the end of `container`. */
export function blame(container, { field: name, message }) {
  const place = [...container.querySelectorAll("[data-field]")].find(
    (each) => each.dataset.field === name,
  );
  const errors =
    place?.querySelector(".errors") ?? container.querySelector("[data-other-errors]") ?? container;
  if ([...errors.children].some((shown) => shown.textContent === message)) return;
  const shown = place ? h("p", {}, message) : notice("error", message);
  shown.dataset.blame = "";
  errors.append(shown);
  place?.querySelector("input, select, textarea").setAttribute("aria-invalid", "true");
  place?.closest("details")?.setAttribute("open", "");
}

export function clearErrors(container) {
  for (const shown of container.querySelectorAll("[data-blame]")) shown.remove();
  for (const control of container.querySelectorAll("[aria-invalid]"))
    control.removeAttribute("aria-invalid");
}

/** A comma is refused, since 1,500 is two different numbers in two countries. */
export function numberFrom(text, name) {
  const plain = text.trim().replace("−", "-");
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain)))
    return Number(plain);
  const message = plain.includes(",")
    ? "Write decimals with a point, and use no commas."
    : "Enter a number.";
  throw new Refusal({ field: name, message });
}

export const optionalNumberFrom = (text, name) => (text.trim() ? numberFrom(text, name) : null);
