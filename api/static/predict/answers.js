// Asks the service about each compound, and about their mixture.

import { asValue, post, Refusal } from "../shared/api.js";
import { PROPERTY_CHOICES } from "../shared/properties.js";
import { fieldsOf, fractionsOf } from "./composition.js";
import { COLOURS } from "./compounds.js";

const STATE_FIELDS = ["temperature_K", "pressure_MPa", "co2_loading_mol_mol"];
const PROPERTY_FLAGS = "property_not_given,property_at_high_pressure,property_outside_data";

/** A structure that was read and has no groups is one that a reference model answers for. */
export const isMetal = (row) =>
  Boolean(row?.canonical_smiles) && Object.keys(row.groups ?? {}).length === 0;

/**
 * Gives `row` and, where there is no value, `refusal`. If only the state is at fault, `row` still
 * has the melting and boiling points, so that the plots can show where there is a liquid.
 */
async function ask(substance, { state, method, wording }, signal) {
  const sample = { ...substance, ...state };
  const answer = await post("predict", { ...sample, ...method }, signal, wording).catch(asValue);
  if (!(answer instanceof Refusal)) return { substance, row: answer };
  if (!STATE_FIELDS.includes(answer.field)) return { substance, refusal: answer };
  const { rows } = await post("screen", { rows: [sample], ...method }, signal, wording);
  return { substance, refusal: answer, row: rows[0] };
}

async function askCompound(compound, question, signal) {
  const answer = await ask({ smiles: compound.smiles }, question, signal);
  const { canonical_smiles, parameter_set } = answer.row ?? {};
  const hasGroups = canonical_smiles && !isMetal(answer.row);
  const split =
    hasGroups &&
    (await post("groups", { smiles: canonical_smiles, parameter_set }, signal).catch(asValue));
  return { ...compound, ...answer, name: answer.row?.name || compound.smiles, split };
}

/** `composition` is the composition as the plots have it: by moles if it was given so, else by mass. */
function mixtureOf(answer, components, mixture) {
  const fractions = fractionsOf(mixture, answer.row, components);
  const by = mixture.by.startsWith("mole_") ? "mole_fractions" : "mass_fractions";
  return {
    ...answer,
    name: components.map(({ name }) => name).join(" + "),
    colour: COLOURS[0],
    components,
    fractions,
    composition: fractions[by] && { by, fractions: fractions[by] },
  };
}

/**
 * For each liquid, a row by the name of each property. They are asked for apart, so that a doubt
 * about one of them is no warning on the density or on another.
 */
async function askProperties(substances, { state, method, wording }, signal) {
  const ownWording = { ...wording, flags: PROPERTY_FLAGS };
  const rows = substances.map((substance) => ({ ...substance, ...state }));
  const tables = await Promise.all(
    PROPERTY_CHOICES.map(([name]) =>
      post("screen", { rows, ...method, properties: [name] }, signal, ownWording).catch(asValue),
    ),
  );
  return rows.map((_, place) =>
    Object.fromEntries(
      PROPERTY_CHOICES.map(([name], which) => [
        name,
        tables[which] instanceof Refusal ? null : tables[which].rows[place],
      ]),
    ),
  );
}

/** `liquids` are what gets a density and a curve: the compounds, or else their one mixture. */
export async function answersTo(question, signal) {
  const { mixture } = question;
  const smiles = question.compounds.map((compound) => compound.smiles);
  const substances = mixture
    ? [{ smiles, ...fieldsOf(mixture) }]
    : smiles.map((each) => ({ smiles: each }));
  const [blend, compounds, properties] = await Promise.all([
    mixture && ask(substances[0], question, signal),
    Promise.all(question.compounds.map((compound) => askCompound(compound, question, signal))),
    askProperties(substances, question, signal),
  ]);
  const liquids = blend ? [mixtureOf(blend, compounds, mixture)] : compounds;
  return {
    compounds,
    liquids: liquids.map((liquid, place) => ({ ...liquid, properties: properties[place] })),
  };
}

/** Each refusal, with the field of the form that it belongs beside. */
export function errorsOf({ compounds, liquids }) {
  return liquids.flatMap(({ refusal, name, field }) => {
    if (!refusal) return [];
    if (refusal.field !== "smiles") {
      const isOneOfSeveral = liquids.length > 1 && STATE_FIELDS.includes(refusal.field);
      return {
        field: refusal.field,
        message: isOneOfSeveral ? `${name}: ${refusal.message}` : refusal.message,
      };
    }
    if (field) return { field, message: refusal.message };
    // A mixture's refusal does not say which component is at fault, but their own answers do.
    const faulty = compounds.filter((compound) => compound.refusal?.field === "smiles");
    if (faulty.length)
      return faulty.map((each) => ({ field: each.field, message: each.refusal.message }));
    return {
      field: compounds.find((compound) => isMetal(compound.row))?.field,
      message: refusal.message,
    };
  });
}
