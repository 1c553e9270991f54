// The list of compounds to compare, or of a mixture's components with their amounts.

import { Refusal } from "../shared/api.js";
import { completing } from "../shared/completion.js";
import { button, fill, h, stack } from "../shared/dom.js";
import { field, input, optionalNumberFrom, select } from "../shared/fields.js";
import { tidy } from "../shared/format.js";
import { inUnit } from "../shared/units.js";
import { amountsFrom, SCALES } from "./composition.js";
import { openEditor } from "./drawing.js";
import { FIRST_COMPOUND } from "./examples.js";

export const COLOURS = [1, 2, 3, 4, 5, 6].map((number) => `--curve-${number}`);

const MODES = [
  ["", "Pure compounds"],
  ...Object.entries(SCALES).map(([by, { title }]) => [by, title]),
];
const PERCENT = { fromBase: (fraction) => tidy(100 * fraction, 12) };
const LOADING = "co2_loading_mol_mol";

function entriesFrom(query) {
  const [by = "", second] = Object.keys(SCALES).filter((name) => query.has(name));
  const smiles = query.has("smiles") ? query.getAll("smiles") : [FIRST_COMPOUND];
  const shares = by ? query.getAll(by).flatMap((text) => text.split(":")) : [];
  const { last, isPercent } = SCALES[by] ?? {};
  const refusal = (message) => new Refusal({ message: `The address cannot be used: ${message}` });
  if (second) throw refusal(`it has both ${by} and ${second}.`);
  if (!by && query.has(LOADING)) throw refusal("a loading needs a mixture's composition.");
  if (smiles.length > COLOURS.length)
    throw refusal(`the page takes up to ${COLOURS.length} compounds.`);
  if (by && shares.length !== smiles.length - (last ? 1 : 0))
    throw refusal(`give an amount for each component${last ? " but the last" : ""}.`);
  const shown = (share = "") => (isPercent ? inUnit(share, PERCENT) : share);
  return {
    by,
    entries: smiles.map((text, place) => ({ smiles: text, share: shown(shares[place]) })),
  };
}

export function compoundFields({ query, signal }, { onChange, onSubmit }) {
  const { by, entries } = entriesFrom(query);
  const structures = new Map();
  const mode = select("mode", MODES, by, { oninput: render, "aria-label": "Liquid" });
  const rows = h("div", { class: "stack compounds" });
  const add = button("", () => edit(() => entries.push({ smiles: "", share: "" })), {
    class: "quiet",
  });
  const loading = input(LOADING, {
    value: query.get(LOADING),
    placeholder: "None",
    inputmode: "decimal",
  });
  const loadingField = field("CO₂ loading, mol/mol amine", loading);
  loadingField.classList.add("inline");

  function edit(change) {
    change();
    render();
    rows.lastChild.querySelector("input").focus();
    onChange();
  }

  function enter(place, text) {
    const box = rows.querySelector(`#compound-${place}`);
    box.value = entries[place].smiles = text;
    box.focus();
    onSubmit();
  }

  /** Puts a button for each of a refused name's choices under its box. */
  function offerChoices({ smiles, field, refusal }) {
    const place = Number(field.replace("smiles-", ""));
    const { choices = [], refused } = refusal ?? {};
    const replaced = (choice) =>
      refused && smiles.includes(refused) ? smiles.replace(refused, () => choice) : choice;
    const buttons = choices.map((choice) => button(choice, () => enter(place, replaced(choice))));
    const offered = h("div", { class: "row choices", "data-blame": true }, buttons);
    if (choices.length) rows.querySelector(`#compound-${place}-errors`).append(offered);
  }

  function compoundField(entry, place, label) {
    const box = input(`smiles-${place}`, {
      id: `compound-${place}`,
      value: entry.smiles,
      placeholder: "Name, SMILES or CAS number",
      oninput: () => (entry.smiles = box.value),
    });
    const take = (text) => enter(place, text);
    const small = (text, verb, onclick) =>
      button(text, onclick, { "aria-label": `${verb} ${label.toLowerCase()}`, class: "small" });
    return field(
      label,
      box,
      completing(box, signal, take),
      small("Draw", "Draw", () => openEditor(structures.get(entry.smiles.trim()), take)),
      entries.length > (mode.value ? 2 : 1) &&
        small("×", "Remove", () => edit(() => entries.splice(place, 1))),
    );
  }

  function entryFields(entry, place) {
    const label = `${mode.value ? "Component" : "Compound"}${entries.length > 1 ? ` ${place + 1}` : ""}`;
    const compound = compoundField(entry, place, label);
    if (!mode.value) return compound;
    const { unit, last } = SCALES[mode.value];
    const isImplied = Boolean(last) && place === entries.length - 1;
    const share = input(`share-${place}`, {
      value: isImplied ? last : entry.share,
      disabled: isImplied,
      inputmode: "decimal",
      "aria-label": `${unit} of ${label.toLowerCase()}`,
      oninput: () => (entry.share = share.value),
    });
    return h("div", { class: "pair component" }, compound, field(unit, share));
  }

  function render() {
    if (mode.value && entries.length < 2) entries.push({ smiles: "", share: "" });
    fill(rows, entries.map(entryFields));
    add.textContent = mode.value ? "+ Add a component" : "+ Compare with another";
    add.hidden = entries.length >= COLOURS.length;
    loadingField.hidden = !mode.value;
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
      throw new Refusal({
        field: all.find(({ smiles }) => !smiles).field,
        message: "Enter a name, a SMILES or a CAS number.",
      });
    }
    if (!mode.value) return { compounds, mixture: null };
    const amounts = amountsFrom(
      entries.map(({ share }) => share),
      mode.value,
    );
    const mixture = {
      by: mode.value,
      amounts,
      loading: optionalNumberFrom(loading.value, LOADING),
    };
    return { compounds, mixture };
  }

  /** Notes what each text was read as, for the editor to start from. */
  function learn(compounds) {
    structures.clear();
    for (const { smiles, row } of compounds) structures.set(smiles, row?.canonical_smiles);
    compounds.forEach(offerChoices);
  }

  render();
  const element = stack(rows, h("div", { class: "row spread" }, add, mode), loadingField);
  return { element, read, learn };
}
