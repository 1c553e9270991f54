// A set's stored rows. Those of a draft can be edited, added and removed.

import { get, Refusal } from "../shared/api.js";
import { button, card, fill, h, hint, notice, row, stack } from "../shared/dom.js";
import { blame, clearErrors, field, form, input, numberFrom, select } from "../shared/fields.js";
import { capitalised, significant } from "../shared/format.js";
import { TYPING_PAUSE_MS } from "../shared/latest.js";
import { column, numbers, pagedTable } from "../shared/table.js";
import { setPath } from "./paths.js";

const MEANINGS = {
  contributions:
    "size is ν. s0… add to √B, the stiffness, and r0… to √(−A/B), the packing, in powers of " +
    "T/298.15 K − 1: a higher r0 makes a compound denser at 25 °C. Anchored compounds do not move.",
};

const shown = (value) => (typeof value === "number" ? significant(value, 5) : value);

/** Only what was changed is sent, so nothing is rounded. `sample` tells text from numbers. */
function changedValues(controls, sample) {
  const changed = controls.filter((control) => control.value !== control.defaultValue);
  const valueOf = ({ name, value }) => {
    if (typeof sample[name] === "string") return value;
    return value.trim() ? numberFrom(value, name) : null;
  };
  return Object.fromEntries(changed.map((control) => [control.name, valueOf(control)]));
}

/** `stored` is the row to edit; without it, a row like `sample` is added. */
function rowForm({ stored, sample, write, onClose }) {
  const key = input("key");
  const controls = Object.keys(sample).map((name) => {
    const value = String(stored?.values[name] ?? "");
    if (!value.includes("\n")) return input(name, { value });
    return h("textarea", { name }, value);
  });

  async function attempt(change) {
    clearErrors(element);
    fields.disabled = true;
    await change().catch((error) => blame(element, error));
    fields.disabled = false;
  }

  async function save() {
    const values = changedValues(controls, sample);
    if (stored && !Object.keys(values).length)
      throw new Refusal({ message: "Nothing is changed." });
    await write(stored ? "PATCH" : "POST", stored?.key ?? key.value.trim(), values);
  }

  const remove = () =>
    confirm(`Remove ${stored.key} from the draft?`) && attempt(() => write("DELETE", stored.key));
  const fields = h(
    "fieldset",
    { class: "stack" },
    h("h3", {}, stored?.key ?? "A new row"),
    h(
      "div",
      { class: "filters" },
      !stored && field("Key", key),
      controls.map((control) => field(control.name, control)),
    ),
    row(
      h("button", { class: "primary" }, "Save"),
      stored && button("Remove", remove),
      button("Cancel", onClose),
    ),
  );
  const element = form({ class: "card", "aria-label": "Row" }, () => attempt(save), fields);
  return element;
}

/** An edit moves `set.revision` on, and then calls `onEdited`. */
export function rowsCard(set, { access, signal }, onEdited) {
  const isDraft = !set.published_at;
  const tables = Object.keys(set.rows)
    .filter((name) => set.rows[name])
    .map((name) => [name, capitalised(name.replaceAll("_", " "))]);
  if (!tables.length) return null;
  const which = select("table", tables);
  const search = input("text", { type: "search" });
  const path = () => `${setPath(set.label)}/tables/${which.value}`;
  const meaning = hint();
  const editing = stack();

  async function write(method, key, values) {
    const named = { key, revision: set.revision };
    const sent = values ? { json: { ...named, values } } : { query: named };
    set.revision = (await access.write(method, path(), sent)).revision;
    fill(editing, notice("ok", `${values ? "Saved" : "Removed"} ${key}.`));
    rows.reload();
    onEdited();
  }

  function open(stored, sample) {
    fill(editing, rowForm({ stored, sample, write, onClose: () => fill(editing) }));
    editing.querySelector("input").focus();
  }

  async function add() {
    try {
      const [first] = (await get(path(), { limit: 1 }, signal)).rows;
      if (!first) throw new Refusal({ message: "Add a table's first row with gcpredict db add." });
      open(null, first.values);
    } catch (error) {
      fill(editing, notice("error", error.message));
    }
  }

  const keyCell = (stored) =>
    isDraft
      ? button(stored.key, () => open(stored, stored.values), { class: "quiet" })
      : stored.key;
  const columns = (page) => [
    column("Key", keyCell, "text"),
    ...Object.entries(page.rows[0].values).map(([name, value]) =>
      typeof value === "string"
        ? column(name, ({ values }) => values[name], "text")
        : numbers(name, ({ values }) => shown(values[name])),
    ),
  ];
  const rows = pagedTable({
    label: "Rows",
    load(page, _, current) {
      meaning.textContent = MEANINGS[which.value] ?? "";
      return get(path(), { text: search.value, ...page }, current);
    },
    columns,
    empty: "No key has that in it.",
    signal,
    pageRows: 10,
  });
  which.addEventListener("input", () => fill(editing));
  return card(
    "Stored rows",
    isDraft && hint("Choose a row's key to edit it."),
    form(
      { class: "filters", oninput: () => rows.restart(TYPING_PAUSE_MS) },
      () => rows.restart(0),
      field("Table", which),
      field("Find a row", search),
    ),
    meaning,
    editing,
    rows.element,
    isDraft && button("Add a row", add),
  );
}
