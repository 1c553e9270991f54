// The parameter sets, and one of them in full.

import { get } from "../shared/api.js";
import {
  badge,
  card,
  disclosure,
  facts,
  fill,
  h,
  hint,
  list,
  notice,
  stack,
} from "../shared/dom.js";
import { capitalised, fixed, moment, whole } from "../shared/format.js";
import { latest } from "../shared/latest.js";
import { column, numbers, table } from "../shared/table.js";
import { actions, takeOutcome } from "./actions.js";
import { compareCard } from "./comparison.js";
import { newDraftForms } from "./drafts.js";
import { groupsCard } from "./groups.js";
import { setAddress, setPath } from "./paths.js";
import { rowsCard } from "./rows.js";

function status(set) {
  if (!set.published_at) return badge("warning", "draft");
  return set.is_default
    ? badge("ok", "default")
    : badge("plain", set.is_shipped ? "shipped" : "published");
}

function setsCard(chosen, context) {
  const link = ({ label }) =>
    h(
      "a",
      { href: setAddress(label), id: `set-${label}`, "aria-current": label === chosen && "true" },
      label,
    );
  const columns = [
    column("Set", link),
    column("Status", status),
    column("Description", (set) => set.description, "prose"),
    column("Based on", (set) => set.based_on),
    column("Changed", (set) => `${moment(set.changed_at)} by ${set.changed_by}`),
  ];
  return card(
    "Parameter sets",
    table("Parameter sets", columns, context.sets),
    newDraftForms(chosen, context),
  );
}

/** Provenance is free-form: text, numbers, lists and mappings of them. */
function outline(value) {
  if (typeof value !== "object" || value === null)
    return typeof value === "number" && Number.isInteger(value) ? whole(value) : String(value);
  if (Array.isArray(value)) return list(value.map(outline));
  return list(
    Object.entries(value).map(([name, each]) => [`${capitalised(name)}: `, outline(each)]),
  );
}

function accuracyCard({ label, accuracy, accuracy_of }) {
  if (!accuracy.length)
    return card("Accuracy", hint("No cross-validation is stored with this set."));
  const percent = (title, name, decimals) =>
    numbers(`${title}, %`, (family) => fixed(family[name], decimals));
  const columns = [
    column("Family", (family) => capitalised(String(family.family))),
    numbers("Compounds", (family) => whole(family.compounds)),
    percent("Answered", "answered", 1),
    percent("Median error", "median", 2),
    percent("Mean error", "mean", 2),
    percent("90th percentile", "p90", 2),
    percent("Inside the interval", "in_interval", 1),
  ];
  return card(
    "Accuracy",
    accuracy_of !== label &&
      notice(
        "warning",
        `These figures are those of ${accuracy_of}. ${label} itself was not cross-validated.`,
      ),
    hint(
      "Cross-validated: each compound is predicted from its structure by a fit that left it out.",
    ),
    table("Accuracy", columns, accuracy),
  );
}

function detailsCard(set, context) {
  const counts = Object.entries(set.rows).filter(([, count]) => count);
  return card(
    set.label,
    set.description ? h("p", {}, set.description) : null,
    actions(set, context),
    facts(counts.map(([name, count]) => [capitalised(name.replaceAll("_", " ")), whole(count)])),
    disclosure("Where it comes from", outline(set.provenance)),
  );
}

export function setsPart(context) {
  const { query, sets, signal } = context;
  const label = query.get("parameter_set") || sets.find((set) => set.is_default).label;
  const details = stack(hint("Loading…"));
  latest(signal).run(
    async (current) => {
      const set = await get(setPath(label), {}, current);
      const [comparison, groups] = [stack(), stack()];
      const derive = () => {
        fill(comparison, compareCard(set, sets, current));
        fill(groups, groupsCard(set.label, current));
      };
      derive();
      const rows = rowsCard(set, context, derive);
      // A draft is opened in order to judge or edit it, so its comparison and rows lead.
      const cards = set.published_at
        ? [accuracyCard(set), comparison, groups, rows]
        : [comparison, rows, accuracyCard(set), groups];
      fill(details, detailsCard(set, context), cards);
    },
    (error) => fill(details, notice("error", error.message)),
  );
  return stack(takeOutcome(), setsCard(label, context), details);
}
