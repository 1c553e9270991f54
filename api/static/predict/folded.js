// What is folded away under an answer.

import { facts, hint } from "../shared/dom.js";
import { column, numbers, table } from "../shared/table.js";
import { correlatePanel } from "./correlating.js";
import { evidencePanel } from "./evidence.js";
import { furtherFacts, mainFacts, propertyRemarks } from "./facts.js";
import { panels } from "./panels.js";
import { solvePanel } from "./solving.js";
import { groupsTable } from "./structure.js";

/** A row for each fact that any of them has, and a column for each compound. */
function factsTable(liquids, question) {
  const sheets = liquids.map((liquid) => [
    ...mainFacts(liquid, question),
    ...furtherFacts(liquid, question),
  ]);
  const places = [...sheets[0].keys()].filter((place) =>
    sheets.some((sheet) => sheet[place][1] != null),
  );
  const columns = [
    column("Property", (place) => sheets[0][place][0]),
    ...liquids.map(({ name }, which) => numbers(name, (place) => sheets[which][place][1])),
  ];
  return table("More properties", columns, places);
}

export function foldedPart({ liquids, compounds }, question, memory, signal) {
  const known = liquids.filter(({ row }) => row?.canonical_smiles);
  if (!known.length) return null;
  const isAlone = liquids.length === 1;
  const groups = (compound) =>
    groupsTable(compound, compounds.length > 1 ? `Groups of ${compound.name}` : "Groups");
  const builders = {
    "More properties": () => [
      isAlone ? facts(furtherFacts(known[0], question)) : factsTable(known, question),
      known.map((liquid) =>
        propertyRemarks(liquid).map((text) => hint(!isAlone && `${liquid.name}: `, text)),
      ),
      compounds.map(groups),
    ],
    Evidence: (current) => evidencePanel(compounds, question, current),
    ...(isAlone && {
      Solve: (...rest) => solvePanel(known[0], question, ...rest),
      Coefficients: (...rest) => correlatePanel(known[0], question, ...rest),
    }),
  };
  return panels(builders, memory, signal);
}
