// Several compounds in one table.

import { badge, h, hint, notice } from "../shared/dom.js";
import { capitalised, densityOf } from "../shared/format.js";
import { column, numbers, table } from "../shared/table.js";
import { isMetal } from "./answers.js";
import { swatch, warningOf } from "./cards.js";
import { propertyFact, whereOf } from "./facts.js";
import { picture } from "./structure.js";

function nameCell(liquid) {
  return h(
    "div",
    { class: "compound", title: liquid.row?.canonical_smiles },
    swatch(liquid.colour),
    h("strong", {}, liquid.name),
    picture(liquid),
  );
}

function statusCell({ row, refusal }) {
  if (refusal) return badge("error");
  return [badge(row.status), hint(row.basis)];
}

export function comparisonCard(liquids, question, folded) {
  const { plotted } = question;
  const unit = question.units.density;
  const shown = ({ row, refusal }) => (refusal ? {} : densityOf(row, unit));
  const columns = [
    column("Compound", nameCell, "name"),
    column(`Density, ${unit.label}`, (liquid) => shown(liquid).value, "number value"),
    numbers("±", (liquid) => shown(liquid).halfWidth),
    column("Status", statusCell),
    ...(plotted ? [numbers(plotted.title, (liquid) => propertyFact(liquid, plotted))] : []),
  ];
  const label = liquids.find(({ row }) => row)?.row.parameter_set;
  const bound = liquids.some(({ row }) => isMetal(row)) ? ", or a cautious bound for a metal" : "";
  return h(
    "section",
    { class: "card answer comparison", "aria-label": "Comparison" },
    h("h2", {}, capitalised(whereOf(question))),
    table("Densities", columns, liquids),
    liquids.map(({ row, refusal, name }) =>
      refusal
        ? notice("error", h("strong", {}, name), refusal.message)
        : warningOf(row, `${name}: `),
    ),
    hint(
      `± is the 95\u00a0% interval${bound}.`,
      liquids.some(({ row }) => row?.basis === "anchored") &&
        " Anchored: refined by its own measurements.",
      label && ` Parameter set ${label}.`,
    ),
    folded,
  );
}
