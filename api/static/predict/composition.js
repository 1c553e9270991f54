// The ways to give a mixture's composition, and what the service and the reader are told of it.

import { Refusal } from "../shared/api.js";
import { numberFrom } from "../shared/fields.js";
import { tidy } from "../shared/format.js";

/** By the API's name. `last` stands in for the last component's amount, where it takes none. */
export const SCALES = {
  mass_fractions: { title: "Mixture, by mass", unit: "Mass %", last: "rest", isPercent: true },
  mole_fractions: { title: "Mixture, by moles", unit: "Mole %", last: "rest", isPercent: true },
  mole_ratio: { title: "Mixture, mole ratio", unit: "Parts" },
  molality_mol_kg: { title: "Solution, molality", unit: "mol/kg", last: "solvent" },
  molarity_mol_L: { title: "Solution, molarity", unit: "mol/L", last: "solvent" },
};

/** `texts` are as typed, in the fields share-0, share-1 and so on. */
export function amountsFrom(texts, by) {
  const { last, isPercent } = SCALES[by];
  let total = 0;
  return (last ? texts.slice(0, -1) : texts).map((text, place) => {
    const refusal = (message) => new Refusal({ field: `share-${place}`, message });
    if (text.includes(":")) throw refusal("For a mole ratio, give each component its own parts.");
    const amount = numberFrom(isPercent ? text.replace(/%\s*$/, "") : text, `share-${place}`);
    if (amount < 0) throw refusal("A share cannot be negative.");
    if (!isPercent) return amount;
    total = tidy(total + amount, 12);
    if (total > 100) throw refusal(`This makes ${total} %, which is over 100.`);
    return tidy(amount / 100, 12);
  });
}

/** The fields of a request, and of the address. */
export const fieldsOf = ({ by, amounts, loading }) => ({
  [by]: amounts,
  ...(loading != null && { co2_loading_mol_mol: loading }),
});

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
export const shares = (amounts) => amounts.map((each) => tidy(each / sum(amounts), 12));
const completed = (fractions) => [...fractions, Math.max(0, tidy(1 - sum(fractions), 12))];

/** Every component's fraction of the CO₂-free solvent, both ways. Null where it is not known. */
export function fractionsOf({ by, amounts }, row, compounds) {
  const moles = row?.mole_fractions?.length === compounds.length ? row.mole_fractions : null;
  const masses = moles?.map((each, place) => each * compounds[place].row?.molar_mass_g_mol);
  return {
    mole_fractions: moles,
    mass_fractions: masses && sum(masses) > 0 ? shares(masses) : null,
    ...(SCALES[by].isPercent && { [by]: completed(amounts) }),
  };
}

export function compositionText({ by, amounts, loading }) {
  const percents = () =>
    completed(amounts)
      .map((fraction) => `${tidy(100 * fraction, 8)}\u00a0%`)
      .join(" + ");
  const text = {
    mass_fractions: () => `${percents()} by mass`,
    mole_fractions: () => `${percents()} by moles`,
    mole_ratio: () => `${amounts.join(":")} by moles`,
    molality_mol_kg: () => `${amounts.join(" + ")} mol per kg of solvent`,
    molarity_mol_L: () => `${amounts.join(" + ")} mol/L`,
  }[by]();
  return loading ? `${text}, then loaded with ${loading} mol CO₂ per mol of amine` : text;
}
