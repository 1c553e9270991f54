// How two sets differ: against the stored measurements, in their predictions, and row by row.

import { get } from "../shared/api.js";
import { card, code, disclosure, fill, h, hint, notice, stack } from "../shared/dom.js";
import { field, select } from "../shared/fields.js";
import { counted, fixed, significant, whole } from "../shared/format.js";
import { latest } from "../shared/latest.js";
import { column, numbers, table } from "../shared/table.js";
import { setPath } from "./paths.js";

export const cutShort = (shown, total) =>
  shown.length < total && hint(`The first ${shown.length} of ${whole(total)}.`);

function measuredPart({ before, after, measured, total_measured }) {
  if (!measured.length) return hint("There are no stored measurements to compare them on.");
  const error = (percent, basis) =>
    percent == null ? "no answer" : `${fixed(percent, 3)} % (${basis})`;
  const columns = [
    column("Compound", (each) => code(each.smiles), "text"),
    numbers("Points", (each) => whole(each.points)),
    numbers(before, (each) => error(each.before_percent, each.before_basis)),
    numbers(after, (each) => error(each.after_percent, each.after_basis)),
  ];
  return [
    h("h3", {}, "Mean error on the stored measurements"),
    hint(
      "A set that was fitted to these points shows here how well it fits them, not how well it predicts.",
    ),
    table("Error on the stored measurements", columns, measured),
    cutShort(measured, total_measured),
  ];
}

function shiftPart(shift) {
  if (!shift) return null;
  const { compounds, median_percent, largest_percent, largest_for, no_longer_answered } = shift;
  const moved = largest_percent
    ? [
        `move by a median of ${fixed(median_percent, 3)} %, and at most ${fixed(largest_percent, 3)} % (`,
        code(largest_for),
        ").",
      ]
    : "do not move.";
  return [
    h(
      "p",
      {},
      `At 25 °C, the structure-only densities of ${counted(compounds, "compound")} `,
      moved,
    ),
    no_longer_answered > 0 &&
      notice("warning", `No longer answered: ${counted(no_longer_answered, "compound")}.`),
  ];
}

function changeText({ before, after }) {
  if (!before || !after) return before ? "removed" : "added";
  const text = (value) => (typeof value === "number" ? significant(value, 6) : String(value));
  return Object.keys(before)
    .map((name) => `${name} ${text(before[name])} → ${text(after[name])}`)
    .join(", ");
}

export function changesTable(name, changes) {
  const columns = [
    column("Table", (change) => change.table),
    column("Key", (change) => change.key, "text"),
    column("Change", changeText, "prose"),
  ];
  return table(name, columns, changes);
}

export function comparisonOf(comparison) {
  const { changes, total_changes } = comparison;
  return [
    measuredPart(comparison),
    shiftPart(comparison.shift),
    total_changes
      ? disclosure(
          counted(total_changes, "changed row"),
          changesTable("Changed rows", changes),
          cutShort(changes, total_changes),
        )
      : hint("Their rows are the same."),
  ];
}

export function compareCard(set, sets, signal) {
  const others = sets.filter(({ label }) => label !== set.label);
  const first = set.published_at ? "" : others.find((other) => other.is_default).label;
  const against = select(
    "against",
    [["", "Choose a set"], ...others.map(({ label }) => label)],
    first,
    { oninput: compare },
  );
  const result = stack();
  const comparisons = latest(signal);

  function compare() {
    comparisons.stop();
    fill(result, Boolean(against.value) && hint("Comparing…"));
    if (!against.value) return;
    comparisons.run(
      async (current) =>
        fill(
          result,
          comparisonOf(
            await get(`${setPath(set.label)}/diff`, { against: against.value }, current),
          ),
        ),
      (error) => fill(result, notice("error", error.message)),
    );
  }

  compare();
  return card("Comparison", h("div", { class: "filters" }, field("Compare with", against)), result);
}
