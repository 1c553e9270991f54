// The measurements behind an answer: a compound's own, or those of the most similar compounds.

import { addressOf } from "../shared/address.js";
import { post } from "../shared/api.js";
import { code, h, hint, list } from "../shared/dom.js";
import { counted, fixed, significant, typeset, whole } from "../shared/format.js";
import { column, numbers, table } from "../shared/table.js";

const DOI = /^10\.\d{4,}\/\S+$/;

const signed = (error) =>
  error == null ? null : typeset(`${error > 0 ? "+" : ""}${fixed(100 * error, 2)}\u00a0%`);

function rangeOf(data, { temperature, pressure }) {
  const [low, high] = [data.min_temperature_K, data.max_temperature_K].map((kelvins) =>
    typeset(fixed(temperature.fromBase(kelvins), 0)),
  );
  const span = low === high ? low : `${low} to ${high}`;
  return `${span}\u00a0${temperature.label}, up to ${pressure.text(data.max_pressure_MPa, 4)}`;
}

function source(text) {
  if (!DOI.test(text)) return text;
  const href = `https://doi.org/${encodeURIComponent(text).replaceAll("%2F", "/")}`;
  return h("a", { href, target: "_blank", rel: "noreferrer" }, text);
}

function ownData(measured, units) {
  const error = signed(measured.left_out_error);
  return [
    h("p", {}, `Anchored to ${counted(measured.points, "point")}, at ${rangeOf(measured, units)}.`),
    measured.sources.length > 0 &&
      h("div", { class: "sources" }, list(measured.sources.map(source))),
    error && hint(`Groups fitted without it are ${error} off these data.`),
  ];
}

function similarData(similar, name, units) {
  const link = (each) =>
    h("a", { href: addressOf("predict", { smiles: each.smiles }) }, each.name || code(each.smiles));
  const columns = [
    column("Compound", link, "text"),
    numbers("Error when left out", (each) => signed(each.left_out_error)),
    numbers("Similarity", (each) => significant(each.similarity, 2)),
    numbers("Points", (each) => whole(each.points)),
    column("Range", (each) => rangeOf(each, units)),
  ];
  return [
    h("p", {}, "From groups. Their errors on the most similar measured compounds:"),
    table(`Compounds like ${name}`, columns, similar),
  ];
}

export async function evidencePanel(compounds, { method, units, mixture }, signal) {
  const known = compounds.filter(({ row }) => row?.canonical_smiles);
  const { parameter_set } = known[0].row;
  const found = await post(
    "evidence",
    {
      smiles: known.map(({ row }) => row.canonical_smiles),
      parameter_set,
      structure_only: method.structure_only,
    },
    signal,
  );
  const nameOf = (smiles) =>
    known.find(({ row }) => row.canonical_smiles === smiles)?.name ?? smiles;
  const pair = ({ first, second, is_measured }) =>
    `${nameOf(first)} with ${nameOf(second)}: ${is_measured ? "measured together" : "predicted, with no data of this pair"}.`;
  return [
    found.components.map(({ canonical_smiles, measured, similar }) => [
      known.length > 1 && h("h3", {}, nameOf(canonical_smiles)),
      measured && ownData(measured, units),
      similar.length > 0 && similarData(similar, nameOf(canonical_smiles), units),
    ]),
    mixture && found.pairs.length > 0 && [h("h3", {}, "Pairs"), list(found.pairs.map(pair))],
    found.notes.map((note) => hint(note)),
  ];
}
