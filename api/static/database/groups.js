// A set's groups, and the compounds behind one of them.

import { addressOf } from "../shared/address.js";
import { get } from "../shared/api.js";
import { button, card, code, fill, h, hint, notice, stack } from "../shared/dom.js";
import { blame, clearErrors, field, form, input } from "../shared/fields.js";
import { fixed, significant, whole } from "../shared/format.js";
import { latest, TYPING_PAUSE_MS } from "../shared/latest.js";
import { column, numbers, pagedTable } from "../shared/table.js";
import { stateField } from "../shared/units.js";
import { setPath } from "./paths.js";

const pageOf = (rows, { limit, offset }) => ({
  total: rows.length,
  rows: rows.slice(offset, offset + limit),
});

/** Groups without the value come last. */
function inOrder({ by, descending }) {
  return (one, other) => {
    const [a, b] = [one[by], other[by]];
    if (a == null || b == null) return (a == null) - (b == null);
    return ((a > b) - (a < b)) * (descending ? -1 : 1);
  };
}

function compoundsTable(label, name, compounds, signal) {
  const link = ([smiles]) =>
    h("a", { href: addressOf("predict", { smiles, parameter_set: label }) }, code(smiles));
  return pagedTable({
    label: `Compounds with ${name}`,
    load: (page) => pageOf(Object.entries(compounds), page),
    columns: () => [
      column("Compound", link, "prose"),
      numbers("Measured points", ([, points]) => whole(points)),
    ],
    empty: "None of the set's compounds has this group.",
    signal,
  }).element;
}

export function groupsCard(label, signal) {
  const search = input("group", { type: "search" });
  const temperature = stateField("temperature", "Temperature");
  const restart = (delayMs) => {
    clearErrors(element);
    rows.restart(delayMs);
  };
  const filters = form(
    { class: "filters", oninput: () => restart(TYPING_PAUSE_MS) },
    () => restart(0),
    field("Find a group", search),
    temperature.element,
  );
  const behind = stack();
  const openings = latest(signal);

  function open(name) {
    fill(behind);
    openings.run(
      async (current) => {
        const { compounds } = await get(
          `${setPath(label)}/groups/${encodeURIComponent(name)}`,
          {},
          current,
        );
        const title = h("h3", { tabindex: -1 }, `Compounds with ${name}`);
        fill(behind, title, compoundsTable(label, name, compounds, current));
        title.focus();
      },
      (error) => fill(behind, notice("error", error.message)),
    );
  }

  async function load(page, order, current) {
    const all = await get(
      `${setPath(label)}/groups`,
      { temperature_K: temperature.value() },
      current,
    );
    const wanted = search.value.trim().toLowerCase();
    return pageOf(
      all.rows.filter(({ name }) => name.toLowerCase().includes(wanted)).sort(inOrder(order)),
      page,
    );
  }

  const span = (group) =>
    group.max_temperature_K &&
    `${fixed(group.min_temperature_K, 0)}–${fixed(group.max_temperature_K, 0)}`;
  const columns = () => [
    column("Group", ({ name }) => button(name, () => open(name), { class: "quiet" }), null, "name"),
    numbers("Compounds", (group) => whole(group.compounds), "compounds"),
    numbers("ν", (group) => fixed(group.size, 4), "size"),
    numbers("Aᵢᵢ, L²/mol²", (group) => group.A_ii?.toExponential(4), "A_ii"),
    numbers("Bᵢᵢ, L⁴/mol⁴", (group) => group.B_ii?.toExponential(4), "B_ii"),
    numbers("Data, K", span, "max_temperature_K"),
    numbers("Data to, MPa", (group) => significant(group.max_pressure_MPa), "max_pressure_MPa"),
  ];
  const onFailure = (error) => blame(element, error);
  const empty = "No group has that in its name.";
  const rows = pagedTable({
    label: "Groups",
    load,
    columns,
    empty,
    signal,
    onFailure,
    sortBy: "compounds",
    descending: true,
  });
  const element = card(
    "Groups",
    hint(
      "The fewer compounds behind a group, the less it can be trusted. In a fitted set, the values are what a group adds on average.",
    ),
    filters,
    rows.element,
    behind,
  );
  return element;
}
