// Imports a file of measurements. Every change of an option checks it first, and stores nothing.

import { asValue, Refusal, request } from "../shared/api.js";
import { card, disclosure, fill, h, hint, list, notice, stack } from "../shared/dom.js";
import { blame, checkbox, clearErrors, field, form, input, valuesOf } from "../shared/fields.js";
import { fileField } from "../shared/file.js";
import { counted } from "../shared/format.js";
import { latest, pause, TYPING_PAUSE_MS } from "../shared/latest.js";
import { readingFields } from "../shared/reading.js";
import { column, numbers, table } from "../shared/table.js";
import { wordingOf } from "../shared/wording.js";

const MOST_LISTED = 100;

function problemsTable(problems) {
  const columns = [
    numbers("Row", (problem) => problem.row),
    column("Reason", (problem) => problem.message, "prose"),
  ];
  return [
    problems.length > 0 && table("Bad rows", columns, problems),
    problems.length >= MOST_LISTED &&
      hint(`Only the first ${problems.length} bad rows are listed.`),
  ];
}

function reportCard({ dry_run, added, duplicates, compounds, mixtures, skipped, problems, notes }) {
  const rest = `The file has ${counted(compounds, "compound")}, ${mixtures ? `${counted(mixtures, "mixture")}, ` : ""}${counted(duplicates, "duplicate")} and ${counted(skipped, "bad row")}.`;
  const measurements = counted(added, "measurement");
  return card(
    dry_run ? "Check before importing" : "Imported",
    dry_run
      ? h("p", {}, `This would add ${measurements}. ${rest}`)
      : notice("ok", `Added ${measurements}. ${rest}`),
    notes.length > 0 && list(notes),
    problemsTable(problems),
    !dry_run &&
      hint(
        "Predictions change only after a ",
        h("a", { href: "#database/refit" }, "refit"),
        " is published.",
      ),
  );
}

export function importer({ about, access, signal }, onImported) {
  const tasks = latest(signal);
  const report = stack();
  const kinds = "A table or ThermoML, of pure liquids or mixtures";
  const source = fileField({
    label: "File of measurements",
    kinds,
    about,
    signal,
    onChange: startOver,
  });
  const reading = readingFields(["temperature", "pressure", "density"], {
    isStructureOptional: true,
  });
  const compoundOfRows = input("smiles", { placeholder: "SMILES, name or CAS number" });
  const store = h("button", { class: "primary", disabled: true }, "Import");
  const options = h(
    "div",
    { class: "stack", hidden: true, oninput: () => check(TYPING_PAUSE_MS) },
    field("Source, for rows that name none", input("source", { maxlength: 2000 })),
    field("Compound, for rows that name none", compoundOfRows),
    reading.element,
    disclosure(
      "Compounds given by name",
      field(
        "Their structures, with ; between them",
        input("compound", { placeholder: "acetone=CC(C)=O" }),
      ),
    ),
    checkbox(
      "properties",
      "Beside densities, also read viscosity, vapour pressure and surface tension",
    ),
    checkbox("skip_bad_rows", "Skip bad rows, and import the others"),
    store,
  );
  const controls = h("fieldset", { class: "stack" }, source.element, options);
  const element = form(
    { class: "card", "aria-label": "Import" },
    submit,
    h("h2", {}, "Import"),
    controls,
  );

  function send(dry_run, current) {
    const chosen = valuesOf(options);
    const compound = chosen.compound.split(";").map((pair) => pair.trim());
    const upload = {
      file: source.file(),
      ...chosen,
      ...reading.values(),
      properties: chosen.properties && "all",
      compound,
      dry_run,
    };
    const wording = wordingOf(element);
    return access.write("POST", "measurements", { form: upload, signal: current, wording });
  }

  function clear() {
    tasks.stop();
    clearErrors(element);
    fill(report);
    store.disabled = true;
  }

  function startOver() {
    clear();
    reading.reset();
    compoundOfRows.value = ""; // the next file is seldom of the same compound
    options.hidden = !source.file();
    if (source.file()) check(0);
  }

  function refuse(error) {
    controls.disabled = false;
    const { rows = [], choices } = error;
    fill(report, rows.length > 0 && card("Nothing was imported", problemsTable(rows)));
    // The service's own sentence would repeat the table.
    if (rows.length)
      blame(element, {
        field: "file",
        message: "It has bad rows: mend them, or choose to skip them.",
      });
    else blame(element, choices ? reading.withChoices(error) : error);
  }

  function check(delayMs) {
    clear();
    fill(report, h("div", { class: "card empty" }, hint("Checking the file…")));
    tasks.run(async (current) => {
      await pause(delayMs, current);
      // Only for the columns' names. ThermoML has none, and the check words any real fault.
      const { density_column, density_unit, ...shared } = reading.values();
      const found = await request("POST", "inspect", {
        form: { file: source.file(), ...shared },
        signal: current,
      }).catch(asValue);
      if (!(found instanceof Refusal)) reading.describe({ columns: found.columns });
      const checked = await send(true, current);
      fill(report, reportCard(checked));
      store.disabled = checked.added === 0;
    }, refuse);
  }

  function submit() {
    clear();
    controls.disabled = true;
    tasks.run(async (current) => {
      fill(report, reportCard(await send(false, current)));
      controls.disabled = false;
      onImported();
    }, refuse);
  }

  access.onUnlock(() => source.file() && check(0));
  return { element, report };
}
