// The log of every change, newest first.

import { get } from "../shared/api.js";
import { card, disclosure, h } from "../shared/dom.js";
import { moment } from "../shared/format.js";
import { column, pagedTable } from "../shared/table.js";

const BRIEF_LENGTH = 90;

function inWords(value) {
  if (value == null || typeof value !== "object") return String(value ?? "none");
  if (Array.isArray(value)) return value.map(inWords).join(", ");
  return Object.entries(value)
    .map(([name, each]) => `${name.replaceAll("_", " ")}: ${inWords(each)}`)
    .join(", ");
}

function valueCell(value) {
  if (value == null || typeof value !== "object") return value;
  const brief = inWords(value);
  if (brief.length <= BRIEF_LENGTH) return brief;
  return disclosure(
    `${brief.slice(0, BRIEF_LENGTH)}…`,
    h("pre", {}, JSON.stringify(value, null, 2)),
  );
}

export function auditPart({ signal }) {
  const entries = pagedTable({
    label: "Audit log",
    load: (page, _, current) => get("audit", page, current),
    columns: () => [
      column("When", (entry) => moment(entry.at)),
      column("Who", (entry) => entry.actor, "text"),
      column("Action", (entry) => entry.action),
      column("Subject", (entry) => entry.subject, "text"),
      column("Before", (entry) => valueCell(entry.before), "prose"),
      column("After", (entry) => valueCell(entry.after), "prose"),
    ],
    empty: "Nothing has changed yet.",
    signal,
  });
  return card("Audit log", entries.element);
}
