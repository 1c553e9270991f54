// Tells the service how to word its messages: in the user's units, and by the form's own labels.

const FIELD_NAME = /^\w+$/; // as the service knows them

function labelsIn(container) {
  return [...container.querySelectorAll("label")]
    .filter(({ control }) => FIELD_NAME.test(control?.name ?? ""))
    .map(({ control, textContent }) => [
      `label.${control.name}`,
      `“${textContent.replace(/\s+/g, " ").trim()}”`,
    ]);
}

/** The `wording` of a request. `units` has one for each quantity. */
export const wordingOf = (container, units = {}) => ({
  units: Object.values(units)
    .map(({ name }) => name)
    .join(","),
  typed_temperature: units.temperature?.name ?? "K",
  ...Object.fromEntries(labelsIn(container)),
});

/** For states that the page chose, so that nobody is asked whether they meant another unit. */
export const untyped = (wording) => ({ ...wording, typed_temperature: "none" });
