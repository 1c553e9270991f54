// The list of compounds to compare, or of a mixture's components with their shares.

import { Refusal } from "../shared/api.js";
import { button, fill, h, stack } from "../shared/dom.js";
import { field, input, numberFrom, select } from "../shared/fields.js";
import { tidy } from "../shared/format.js";
import { inUnit } from "../shared/units.js";
import { openEditor } from "./drawing.js";
import { FIRST_SMILES } from "./examples.js";

export const COLOURS = [1, 2, 3, 4, 5, 6].map((number) => `--curve-${number}`);

const MODES = [
  ["", "Pure compounds"],
  ["mass_fractions", "Mixture, by mass"],
  ["mole_fractions", "Mixture, by moles"],
];
const PERCENT = { fromBase: (fraction) => tidy(100 * fraction, 12) };

function entriesFrom(query) {
  const [by = "", second] = MODES.map(([name]) => name).filter((name) => name && query.has(name));
  const smiles = query.has("smiles") ? query.getAll("smiles") : [FIRST_SMILES];
  const shares = by ? query.getAll(by) : [];
  const refusal = (message) => new Refusal({ message: `The address cannot be used: ${message}` });
  if (second) throw refusal("it has both mass and mole fractions.");
  if (smiles.length > COLOURS.length)
    throw refusal(`the page takes up to ${COLOURS.length} compounds.`);
  if (by && shares.length !== smiles.length - 1)
    throw refusal("give a fraction for each component but the last.");
  return {
    by,
    entries: smiles.map((text, place) => ({
      smiles: text,
      share: inUnit(shares[place] ?? "", PERCENT),
    })),
  };
}

export function compoundFields({ query, about }, { onChange, onSubmit }) {
  const hasNameLookup = about.name_lookup;
  const structures = new Map();
  const { by, entries } = entriesFrom(query);
  const mode = select("mode", MODES, by, { oninput: render, "aria-label": "Liquid" });
  const rows = h("div", { class: "stack compounds" });
  const add = button("", () => edit(() => entries.push({ smiles: "", share: "" })), {
    class: "quiet",
  });

  function edit(change) {
    change();
    render();
    rows.lastChild.querySelector("input").focus();
    onChange();
  }

  function entryFields(entry, place) {
    const label = `${mode.value ? "Component" : "Compound"}${entries.length > 1 ? ` ${place + 1}` : ""}`;
    const keep = (key) => (event) => (entry[key] = event.target.value);
    const text = input(`smiles-${place}`, {
      value: entry.smiles,
      class: "smiles",
      placeholder: hasNameLookup ? "SMILES, name or CAS number" : "SMILES or InChI",
      oninput: keep("smiles"),
    });
    const take = (smiles) => {
      text.value = entry.smiles = smiles;
      onSubmit();
    };
    const draw = button("Draw", () => openEditor(structures.get(entry.smiles.trim()), take), {
      "aria-label": `Draw ${label.toLowerCase()}`,
      class: "small",
    });
    const remove =
      entries.length > (mode.value ? 2 : 1) &&
      button("×", () => edit(() => entries.splice(place, 1)), {
        "aria-label": `Remove ${label.toLowerCase()}`,
        class: "small",
      });
    if (!mode.value) return field(label, text, draw, remove);
    const isLast = place === entries.length - 1;
    const unit = mode.value === "mass_fractions" ? "Mass %" : "Mole %";
    const share = input(`share-${place}`, {
      value: isLast ? "rest" : entry.share,
      disabled: isLast,
      inputmode: "decimal",
      "aria-label": `${unit} of ${label.toLowerCase()}`,
      oninput: keep("share"),
    });
    return h(
      "div",
      { class: "pair component" },
      field(label, text, draw, remove),
      field(unit, share),
    );
  }

  function render() {
    if (mode.value && entries.length < 2) entries.push({ smiles: "", share: "" });
    fill(rows, entries.map(entryFields));
    add.textContent = mode.value ? "+ Add a component" : "+ Compare with another";
    add.hidden = entries.length >= COLOURS.length;
  }

  function fractions() {
    let total = 0;
    return entries.slice(0, -1).map(({ share }, place) => {
      const name = `share-${place}`;
      const percent = numberFrom(share, name);
      total = tidy(total + percent, 12);
      if (percent < 0) throw new Refusal({ field: name, message: "A share cannot be negative." });
      if (total > 100)
        throw new Refusal({ field: name, message: `This makes ${total} %, which is over 100.` });
      return tidy(percent / 100, 12);
    });
  }

  /** A blank among pure compounds is passed over; `field` is where each one's errors go. */
  function read() {
    const all = entries.map(({ smiles }, place) => ({
      smiles: smiles.trim(),
      field: `smiles-${place}`,
      colour: COLOURS[place],
    }));
    const compounds = all.filter(({ smiles }) => smiles);
    if (mode.value ? compounds.length < all.length : !compounds.length) {
      const what = hasNameLookup ? "a SMILES, a name or a CAS number" : "a SMILES or an InChI";
      throw new Refusal({
        field: all.find(({ smiles }) => !smiles).field,
        message: `Enter ${what}.`,
      });
    }
    return { compounds, mixture: mode.value ? { by: mode.value, fractions: fractions() } : null };
  }

  /** What each text was read as, for the editor to start from. */
  function learn(compounds) {
    structures.clear();
    for (const { smiles, row } of compounds) structures.set(smiles, row?.canonical_smiles);
  }

  render();
  return { element: stack(rows, h("div", { class: "row spread" }, add, mode)), read, learn };
}
