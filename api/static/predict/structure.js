// A molecule's picture with its groups in colour, and the list of those groups.

import { Refusal } from "../shared/api.js";
import { h, hint } from "../shared/dom.js";
import { whole } from "../shared/format.js";
import { column, numbers, table } from "../shared/table.js";
import { isMetal } from "./answers.js";

const hasGroups = ({ split }) => split && !(split instanceof Refusal);

export function picture(compound) {
  const { row, split } = compound;
  if (isMetal(row))
    return h("div", { class: "element" }, row.canonical_smiles.replace(/[[\]]/g, ""));
  if (!hasGroups(compound)) return split && hint(`It cannot be drawn: ${split.message}`);
  // As an image, an SVG can run no script.
  const src = `data:image/svg+xml,${encodeURIComponent(split.svg)}`;
  const alt = `${split.canonical_smiles}, with its groups in colour`;
  return h("img", { class: "drawn", src, alt });
}

export function groupsTable(compound, label = "Groups") {
  if (!hasGroups(compound)) return null;
  const { groups, colours } = compound.split;
  const mark = (name) => h("span", { class: "swatch drawn", style: { background: colours[name] } });
  const columns = [
    column(label, ({ name }) => [mark(name), name]),
    numbers("Count", (group) => group.count),
    ...(groups.some((group) => group.compounds_in_fit != null)
      ? [numbers("Compounds fitted", (group) => whole(group.compounds_in_fit))]
      : []),
  ];
  return table(label, columns, groups);
}
