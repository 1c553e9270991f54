// Database: its four parts, and the token that they share.

import { addressOf } from "../shared/address.js";
import { h, notice, stack } from "../shared/dom.js";
import { clearErrors } from "../shared/fields.js";
import { auditPart } from "./audit.js";
import { measurementsPart } from "./measurements.js";
import { refitPart } from "./refit.js";
import { setsPart } from "./sets.js";
import { tokenBox } from "./token.js";

const PARTS = new Map([
  ["sets", ["Sets", setsPart]],
  ["measurements", ["Measurements", measurementsPart]],
  ["refit", ["Refit", refitPart]],
  ["audit", ["Audit log", auditPart]],
]);

export function databaseView(context) {
  const part = context.part || "sets";
  const access = tokenBox(context.signal);
  const tabs = [...PARTS].map(([name, [title]]) =>
    h(
      "a",
      {
        href: addressOf(`database/${name}`),
        id: `part-${name}`,
        "aria-current": name === part && "page",
      },
      title,
    ),
  );
  const build =
    PARTS.get(part)?.[1] ?? (() => notice("error", "There is no such part: choose one above."));
  access.onUnlock(() => clearErrors(element));
  const element = stack(
    h(
      "div",
      { class: "toolbar" },
      h("nav", { class: "tabs", "aria-label": "Database" }, tabs),
      access.element,
    ),
    context.sets.length
      ? build({ ...context, access })
      : notice("error", "The database cannot be used at the moment: reload shortly."),
  );
  return element;
}
