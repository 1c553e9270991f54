// The answer for one compound or mixture: density, interval and status first, and the rest folded.

import { badge, code, disclosure, facts, h, hint, notice, stack } from "../shared/dom.js";
import { densityOf, flagTitle, significant } from "../shared/format.js";
import { isMetal } from "./answers.js";
import { basisOf, furtherFacts, mainFacts, whereOf } from "./facts.js";
import { groupsTable, picture } from "./structure.js";

export const swatch = (colour) =>
  h("span", { class: "swatch", style: { background: `var(${colour})` } });

export const warningOf = (row, ...lead) =>
  row.flags.length > 0 &&
  notice("warning", h("strong", {}, lead, row.flags.map(flagTitle).join(" · ")), row.message);

function outcome({ row, refusal }, question) {
  const where = whereOf(question);
  if (refusal)
    return [h("p", { class: "no-value" }, `No density ${where}`), notice("error", refusal.message)];
  const unit = question.units.density;
  const { value, halfWidth } = densityOf(row, unit);
  const percent = significant((100 * row.uncertainty_kg_m3) / row.density_kg_m3, 2);
  const interval = isMetal(row) ? "a cautious bound of" : "a 95\u00a0% interval of";
  return [
    h(
      "div",
      { class: "headline" },
      h("p", { class: "density" }, h("strong", {}, value), ` ± ${halfWidth} ${unit.label}`),
      badge(row.status),
    ),
    h("p", {}, `${where}, with ${interval} ±\u00a0${percent}\u00a0%`),
    warningOf(row),
    hint(basisOf(row)),
  ];
}

function figureOf(compound, hasName) {
  const drawn = picture(compound);
  const smiles = compound.row?.canonical_smiles;
  const caption = h(
    "figcaption",
    {},
    hasName && compound.name !== smiles && [compound.name, " "],
    code(smiles),
  );
  return drawn && h("figure", {}, drawn, caption);
}

export const groupTables = (compounds) =>
  compounds.map((compound) =>
    groupsTable(compound, compounds.length > 1 ? `Groups of ${compound.name}` : "Groups"),
  );

/** Its id keeps it open from one answer to the next. */
export const moreFold = (...children) =>
  Object.assign(disclosure("More properties, and the groups", children), { id: "more" });

/** `compounds` are the liquid itself, or a mixture's components. */
export function answerCard(liquid, compounds, question) {
  const { row, name } = liquid;
  return h(
    "section",
    { class: "card answer", "aria-label": name },
    h(
      "div",
      { class: "lead" },
      stack(
        h("h2", {}, name),
        outcome(liquid, question),
        row && facts(mainFacts(row, question.units)),
      ),
      h(
        "div",
        { class: "structures" },
        compounds.map((compound) => figureOf(compound, compounds.length > 1)),
      ),
    ),
    row?.canonical_smiles &&
      moreFold(facts(furtherFacts(row, question.units)), groupTables(compounds)),
  );
}
