// Ready-made questions. Each is just an address.

import { addressOf } from "../shared/address.js";
import { h } from "../shared/dom.js";

const EXAMPLES = {
  Hexylamine: { smiles: "hexylamine", temperature_K: 323.15, pressure_MPa: 50 },
  "Four solvents": { smiles: ["MEK", "toluene", "acetonitrile", "ethanol"] },
  "30 % MEA in water": { smiles: ["MEA", "water"], mass_fractions: 0.3, temperature_K: 313.15 },
  "Loaded with CO₂": {
    smiles: ["MEA", "water"],
    mass_fractions: 0.3,
    co2_loading_mol_mol: 0.4,
    temperature_K: 313.15,
  },
  "Ionic liquid": { smiles: "[bmim][BF4]" },
  Sodium: { smiles: "[Na]", temperature_K: 673.15 },
  "Compressed caesium": {
    smiles: "[Cs]",
    temperature_K: 800,
    pressure_MPa: 50,
    temperature_unit: "K",
    pressure_unit: "MPa",
  },
};

export const FIRST_COMPOUND = "ethyl acetate";

export function exampleLinks() {
  const links = Object.entries(EXAMPLES).map(([name, values], place) =>
    h("a", { href: addressOf("predict", values), id: `example-${place}` }, name),
  );
  return h(
    "nav",
    { class: "examples", "aria-label": "Examples" },
    h("span", {}, "Examples"),
    links,
  );
}
