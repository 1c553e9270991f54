// The options that correct how a table is read, and a preview of it.

import { disclosure, h, hint, notice, stack } from "./dom.js";
import { checkbox, field, input, offer, select, valuesOf } from "./fields.js";
import { capitalised } from "./format.js";
import { column, table } from "./table.js";
import { unitChoices } from "./units.js";

const AUTOMATIC = ["", "Automatic"];
const DELIMITERS = [
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Bar"],
];
const DECIMALS = [
  [".", "Point"],
  [",", "Comma"],
];

const MOST_NAMED = 20;
const IMPORTED = ["kg/m3", "g/cm3", "lb/ft3"];
const AMOUNTS = "wt% mass_fraction mol% mole_fraction mole_ratio mass_ratio mol/kg mol/L mmol/L";

const choice = (label, name, choices = []) => field(label, select(name, [AUTOMATIC, ...choices]));
const pair = (...fields) => h("div", { class: "pair" }, fields);

/** `quantities` are those that have a column and a unit. */
export function readingFields(quantities, { isStructureOptional = false } = {}) {
  const unitsOf = (quantity) => [
    ...unitChoices(quantity).filter(([name]) => quantity !== "density" || IMPORTED.includes(name)),
    ...(quantity === "density" ? ["mol/L", "mol/m3"] : []),
  ];
  const element = stack(
    choice("Structure column", "structure_column"),
    quantities.map((quantity) =>
      pair(
        choice(`${capitalised(quantity)} column`, `${quantity}_column`),
        choice(`${capitalised(quantity)} unit`, `${quantity}_unit`, unitsOf(quantity)),
      ),
    ),
    disclosure(
      "Solutions and mixtures",
      h(
        "div",
        { class: "field", "data-field": "pure" },
        checkbox("pure", "The liquids are pure, whatever a column suggests"),
        h("div", { class: "errors", role: "alert" }),
      ),
      field("Solvent, for rows that name none", input("solvent", { placeholder: "None" })),
      pair(
        choice("Amount column", "composition_column"),
        choice("Amount unit", "composition_unit", AMOUNTS.split(" ")),
      ),
      choice("CO₂ loading column", "loading_column"),
    ),
    field(
      "Columns to pass over, with ; between them",
      input("ignore_columns", { placeholder: "None" }),
    ),
    disclosure(
      "File format",
      pair(
        choice("Delimiter", "delimiter", DELIMITERS),
        choice("Decimal mark", "decimal", DECIMALS),
      ),
      pair(
        field(
          "Header line, or 0",
          input("header_line", { placeholder: "Automatic", inputmode: "numeric" }),
        ),
        field("Encoding", input("encoding", { placeholder: "Automatic" })),
      ),
      field("Sheet of a workbook", input("sheet", { placeholder: "Automatic" })),
    ),
  );
  const control = (name) => element.querySelector(`[name=${name}]`);

  /** Offers the file's columns, and says in each automatic choice what it found. */
  function describe(inspection) {
    const found = { ...inspection, structure_column: inspection.structure_columns?.join(", ") };
    for (const menu of element.querySelectorAll("select[name$=_column]")) {
      const isOptional =
        /^(temperature|pressure|loading)/.test(menu.name) ||
        (isStructureOptional && menu.name === "structure_column");
      const optional = isOptional ? [["none", "No column"]] : [];
      offer(
        menu,
        [AUTOMATIC, ...new Set(inspection.columns.filter(Boolean)), ...optional],
        menu.value,
      );
    }
    for (const menu of element.querySelectorAll("select")) {
      const textOf = (value) =>
        [...menu.options].find((option) => option.value === value)?.text ?? value;
      const isFound = !menu.value && found[menu.name];
      menu.options[0].text = isFound ? `${textOf(found[menu.name])} (found)` : AUTOMATIC[1];
    }
  }

  function reset() {
    for (const each of element.querySelectorAll("[name]")) each.value = "";
    control("pure").checked = false;
    describe({ columns: [] });
  }

  /** An error that a typed option would settle must also name the values that would. */
  function withChoices({ field: name, message, choices }) {
    const isTyped = choices.length && control(name)?.tagName !== "SELECT";
    return {
      field: name,
      message: isTyped ? `${message} Choose from: ${choices.join(", ")}.` : message,
    };
  }

  function values() {
    const chosen = valuesOf(element);
    return { ...chosen, ignore_columns: chosen.ignore_columns.split(";").map((n) => n.trim()) };
  }

  return { element, describe, reset, withChoices, values };
}

/** Names the columns that were not read; as a warning if one may change the answers. */
export function unreadNotice(columns = []) {
  const names = columns
    .toSorted((one, other) => !one.suggests - !other.suggests)
    .map(({ name, suggests }) => (suggests ? `“${name}” (may be a ${suggests})` : `“${name}”`));
  const text = `Not read: ${names.slice(0, MOST_NAMED).join(", ")}${names[MOST_NAMED] ? ", …" : "."}`;
  return columns.length > 0 && (columns.some((each) => each.suggests) ? notice("warning", text) : hint(text));
}

export function preview(inspection) {
  const roles = new Map([
    ...inspection.structure_columns.map((name) => [name, "structure"]),
    [inspection.temperature_column, "temperature"],
    [inspection.pressure_column, "pressure"],
  ]);
  const unread = new Map(inspection.unread_columns.map(({ name, suggests }) => [name, suggests]));
  const columns = inspection.columns.map((name, place) => {
    const role = roles.has(name)
      ? h("span", { class: "badge" }, roles.get(name))
      : unread.has(name) && h("span", { class: `badge ${unread.get(name) ? "warning" : ""}` }, "not read");
    return column(
      [name, " ", role],
      (cells) => cells[place] ?? "",
      roles.has(name) ? "used text" : "text",
    );
  });
  return columns.length > 0 && table("First rows", columns, inspection.rows);
}
