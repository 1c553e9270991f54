// Refits a set from the stored measurements, and reports on the draft that it makes.

import { addressOf, writeAddress } from "../shared/address.js";
import { card, code, fill, h, hint, list, notice, row, stack } from "../shared/dom.js";
import {
  blame,
  checkbox,
  clearErrors,
  field,
  form,
  input,
  select,
  valuesOf,
} from "../shared/fields.js";
import { counted, fixed, significant } from "../shared/format.js";
import { follow } from "../shared/job.js";
import { latest } from "../shared/latest.js";
import { column, numbers, table } from "../shared/table.js";
import { changesTable, comparisonOf, cutShort } from "./comparison.js";
import { setAddress } from "./paths.js";

function leftOutPart(leftOut) {
  if (!leftOut)
    return hint(
      "Whether predictions improved was not tested: that takes a full refit with two or more new compounds.",
    );
  const { compounds, before_percent, after_percent } = leftOut;
  return h(
    "p",
    {},
    `With each left out of the refit, the median error of ${counted(compounds, "new compound")} goes from ` +
      `${fixed(before_percent, 2)} % to ${fixed(after_percent, 2)} %. This says whether predictions improved.`,
  );
}

function lostEditsPart({ parameter_set: label, total, first_changes }, { draft, prior }) {
  const restart = label === prior ? "" : `, or discard it and start from ${label}`;
  return [
    notice(
      "warning",
      `${draft} drops ${counted(total, "hand edit")} of ${label}. ` +
        `To keep an edit, make it again in the draft${restart}.`,
    ),
    changesTable(`Dropped edits of ${label}`, first_changes),
    cutShort(first_changes, total),
  ];
}

function widenedPart({ draft, widened, total_widened }) {
  if (!widened.length) return null;
  const columns = [
    column("Compound", (each) => code(each.smiles), "text"),
    numbers("T, K", (each) => fixed(each.temperature_K, 2)),
    numbers("P, MPa", (each) => significant(each.pressure_MPa, 4)),
    numbers("Before, kg/m³", (each) => `± ${fixed(each.before_kg_m3, 2)} (${each.before})`),
    numbers(draft, (each) => `± ${fixed(each.after_kg_m3, 2)}`),
    numbers("Factor", (each) => fixed(each.factor, 1)),
  ];
  return [
    notice(
      "warning",
      `The 95 % interval is at least twice as wide for ${counted(total_widened, "compound")}. ` +
        "Look for points that disagree with earlier data, or that this refit left out.",
    ),
    table("Widened intervals", columns, widened),
    cutShort(widened, total_widened),
  ];
}

function propertiesPart({ draft, properties = [] }) {
  const title = "Error on the other properties";
  const columns = [
    column("Compound", (each) => code(each.smiles), "text"),
    column("Property", (each) => each.property.replaceAll("_", " ")),
    numbers("Points", (each) => each.points),
    numbers("Default set, %", (each) => fixed(each.before_percent, 1)),
    numbers(`${draft}, %`, (each) => fixed(each.after_percent, 1)),
  ];
  if (!properties.length) return null;
  return [
    h("h3", {}, title),
    hint("This is a fit, not a prediction."),
    table(title, columns, properties),
  ];
}

function reportCard(report) {
  const { draft, prior, points, dropped, left_out, comparison, lost_edits } = report;
  const drop = ({ points: count, reason, first_ids }) =>
    `Dropped ${counted(count, "point")}: ${reason} (ids ${first_ids.join(", ")}).`;
  return card(
    "Refit",
    notice("ok", `Made ${draft} from ${prior} and ${counted(points, "point")}.`),
    lost_edits.flatMap((lost) => lostEditsPart(lost, report)),
    widenedPart(report),
    row(h("a", { class: "button primary", href: setAddress(draft) }, "Review and publish")),
    dropped.length > 0 && list(dropped.map(drop)),
    leftOutPart(left_out),
    comparisonOf(comparison),
    propertiesPart(report),
  );
}

function introduction() {
  return card(
    "From measurements to a new default",
    list([
      "A refit anchors each measured compound to your data, and makes a draft.",
      "A compound that is new to the set also moves its groups, as far as their uncertainty allows.",
      "No prediction changes until you publish the draft as the default, and that can be rolled back.",
    ]),
  );
}

export function refitPart({ access, query, sets, signal }) {
  const tasks = latest(signal);
  const output = stack(introduction());
  const priors = [
    ["", "The newest general"],
    ...sets.filter((set) => set.published_at).map((set) => set.label),
  ];
  const controls = h(
    "fieldset",
    { class: "stack" },
    field("Name of the new set", input("name", { value: "lab" })),
    field("Start from", select("prior", priors)),
    field("Only this compound", input("smiles", { class: "smiles", placeholder: "All" })),
    field("Only this source", input("source", { placeholder: "All" })),
    field("Description", input("description", { maxlength: 2000, placeholder: "Optional" })),
    checkbox("anchors_only", "Anchors only: no other compound's result changes"),
    h("button", { class: "primary" }, "Refit"),
  );
  const settings = form(
    { class: "card", "aria-label": "Options of the refit", oninput: leaveReport },
    submit,
    controls,
  );

  /** A report never stays beside other options than its own. Back returns to it. */
  function leaveReport() {
    writeAddress(addressOf("database/refit"), { isStep: true });
    clearErrors(settings);
    fill(output, introduction());
  }

  function submit() {
    const { name, ...others } = valuesOf(controls);
    const json = {
      name: name.trim(),
      ...Object.fromEntries(Object.entries(others).filter(([, value]) => value)),
    };
    leaveReport();
    controls.disabled = true;
    tasks.run(
      async (current) => {
        const job = await access.write("POST", "refits", { json, signal: current });
        writeAddress(addressOf("database/refit", { job: job.id }), { isStep: true });
        watch(job.id);
      },
      (error) => {
        controls.disabled = false;
        blame(settings, error);
      },
    );
  }

  function watch(id) {
    const end = (content) => {
      controls.disabled = false;
      fill(output, content);
      output.querySelector("a")?.focus();
    };
    controls.disabled = true;
    tasks.run(
      async (current) => end(reportCard((await follow(id, "refit", output, current)).refit)),
      (error) => end(notice("error", error.message)),
    );
  }

  if (query.get("job")) watch(query.get("job"));
  return h("div", { class: "workspace" }, settings, output);
}
