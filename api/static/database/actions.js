// Publishing, discarding, choosing the default and rolling back. Each asks first.

import { writeAddress } from "../shared/address.js";
import { button, h, notice, row } from "../shared/dom.js";
import { blame, clearErrors } from "../shared/fields.js";
import { setAddress, setPath } from "./paths.js";

let outcome = null;

/** What the last action did, told once: the view is rebuilt in between. */
export function takeOutcome() {
  const told = outcome;
  outcome = null;
  return told && notice("ok", told);
}

/** Shows the set `next`, or else the default, and tells what was done. */
export function conclude({ refresh, signal }, next, told) {
  outcome = told;
  if (signal.aborted) return;
  writeAddress(setAddress(next?.label));
  refresh();
}

export function actions(set, context) {
  const { access } = context;
  const { label } = set;
  const path = setPath(label);
  const element = h("fieldset", { class: "stack" });

  /** `change` gives the set to show next, and `report` words what happened to it. */
  function action(text, question, change, report, attributes) {
    async function act() {
      if (!confirm(question)) return;
      clearErrors(element);
      element.disabled = true;
      try {
        const next = await change();
        conclude(context, next, report(next));
      } catch (error) {
        element.disabled = false;
        blame(element, error);
      }
    }
    return button(text, act, attributes);
  }

  const publish = (as_default) => () =>
    access.write("POST", `${path}/publish`, { json: { revision: set.revision, as_default } });
  const nowDefault = (next) => `The default is now ${next.label}.`;
  const forEver = "A published version is never changed or deleted.";
  const ofDraft = () => [
    action(
      "Publish as the default",
      `Publish ${label}, and answer everyone's predictions from it? ${forEver}`,
      publish(true),
      (next) => `Published ${next.label} as the default.`,
      { class: "primary" },
    ),
    action(
      "Publish only",
      `Publish ${label}? ${forEver}`,
      publish(false),
      (next) => `Published ${next.label}.`,
    ),
    action(
      "Discard",
      `Delete ${label}? Its measurements stay.`,
      () => access.write("DELETE", path, { query: { revision: set.revision } }),
      () => `Discarded ${label}.`,
    ),
  ];
  const rollBack = () =>
    action(
      "Roll back",
      `Go back from ${label} to the default before it?`,
      () => access.write("POST", "default-set/rollback", { json: { current: label } }),
      nowDefault,
    );
  const choose = () =>
    action(
      "Make it the default",
      `Answer everyone's predictions from ${label}?`,
      () => access.write("PUT", "default-set", { json: { parameter_set: label } }),
      nowDefault,
    );
  const ofVersion = set.is_default ? rollBack : choose;
  const exported = h("a", { class: "button", href: `v1/${path}/export`, download: true }, "Export");
  element.append(row(set.published_at ? ofVersion() : ofDraft(), exported));
  return element;
}
