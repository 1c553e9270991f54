// A row of buttons under an answer, each of which unfolds a panel.

import { button, fill, h, hint, notice, stack } from "../shared/dom.js";
import { blame, clearErrors, form, valuesOf } from "../shared/fields.js";
import { latest, pause, TYPING_PAUSE_MS } from "../shared/latest.js";

/**
 * `builders` has a function for each title, which gets a signal and `typed`. That and the open
 * panel are kept in `memory`, so that they last from one answer to the next.
 */
export function panels(builders, memory, signal) {
  const lifetimes = latest(signal);
  const place = stack();
  const buttons = Object.keys(builders).map((title) =>
    button(title, () => open(memory.title === title ? null : title)),
  );

  function open(title) {
    memory.title = title;
    for (const each of buttons) each.ariaExpanded = String(each.textContent === title);
    fill(place, builders[title] && hint("Loading…"));
    lifetimes.run(
      async (current) => {
        const content = await builders[title]?.(current, (memory[title] ??= {}));
        current.throwIfAborted();
        fill(place, content);
      },
      (error) => fill(place, notice("error", error.message)),
    );
  }

  open(memory.title);
  return [h("div", { class: "panels" }, buttons), place];
}

/** Fields, and under them what `answer(values, signal)` makes of them at every change. */
export function calculator(label, fields, answer, signal, typed) {
  const tasks = latest(signal);
  const output = h("div", { class: "stack outcome", role: "status" });
  const element = form(
    { class: "stack", "aria-label": label, oninput: edited },
    () => update(0),
    h("div", { class: "filters" }, fields),
    output,
  );

  function edited({ target }) {
    typed[target.name] = target.value;
    update(TYPING_PAUSE_MS);
  }

  function update(delayMs) {
    clearErrors(element);
    fill(output);
    tasks.run(
      async (current) => {
        await pause(delayMs, current);
        fill(output, await answer(valuesOf(element), current));
      },
      (error) => blame(element, error),
    );
  }

  for (const control of element.elements) {
    const value = typed[control.name];
    const isOffered = !control.options || [...control.options].some((each) => each.value === value);
    if (value != null && isOffered) control.value = value;
  }
  update(0);
  return element;
}
