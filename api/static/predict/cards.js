// The answer for one compound or mixture: density, interval and status first, and the rest folded.

import { badge, code, facts, h, hint, notice, stack } from "../shared/dom.js";
import { densityOf, flagTitle, significant } from "../shared/format.js";
import { isMetal } from "./answers.js";
import { compositionText } from "./composition.js";
import { basisOf, mainFacts, whereOf } from "./facts.js";
import { picture } from "./structure.js";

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
    warningOf(row) || (row.message && hint(row.message)),
    hint(basisOf(row)),
  ];
}

function figureOf(compound, hasName) {
  const drawn = picture(compound);
  const smiles = compound.row?.canonical_smiles;
  const caption = h(
    "figcaption",
    {},
    hasName && compound.name !== smiles && [compound.name, h("br")],
    code(smiles),
  );
  return drawn && h("figure", {}, drawn, caption);
}

/** `compounds` are the liquid itself, or a mixture's components. */
export function answerCard(liquid, compounds, question, folded) {
  const { row, name } = liquid;
  return h(
    "section",
    { class: "card answer", "aria-label": name },
    h(
      "div",
      { class: "lead" },
      stack(
        h("h2", {}, name),
        question.mixture && h("p", {}, compositionText(question.mixture)),
        outcome(liquid, question),
        row && facts(mainFacts(liquid, question)),
      ),
      h(
        "div",
        { class: "structures" },
        compounds.map((compound) => figureOf(compound, compounds.length > 1)),
      ),
    ),
    folded,
  );
}
