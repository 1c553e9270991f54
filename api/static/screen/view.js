// Screen: choose a file, check how it is read, run it, and browse the results.

import { addressOf, writeAddress } from "../shared/address.js";
import { request } from "../shared/api.js";
import { button, card, disclosure, fill, h, hint, list, notice, stack } from "../shared/dom.js";
import {
  blame,
  checkbox,
  clearErrors,
  field,
  form,
  input,
  optionalNumberFrom,
} from "../shared/fields.js";
import { fileField } from "../shared/file.js";
import { follow } from "../shared/job.js";
import { latest, pause, TYPING_PAUSE_MS } from "../shared/latest.js";
import { methodFields } from "../shared/method.js";
import { preview, readingFields } from "../shared/reading.js";
import { stateField, unitOf } from "../shared/units.js";
import { wordingOf } from "../shared/wording.js";
import { QUANTITIES } from "./download.js";
import { exampleFile } from "./example.js";
import { resultsCard } from "./results.js";

export function screenView(context) {
  const { about, query, signal } = context;
  const tasks = latest(signal);
  const output = stack();
  const kinds = "CSV, Excel, ODS, SDF, ChemDraw XML, SMILES or JSON Lines";
  const source = fileField({
    label: "List of compounds",
    kinds,
    about,
    signal,
    onChange: startOver,
  });
  const reading = readingFields(["temperature", "pressure"]);
  const temperature = stateField("temperature", "Temperature where the file has none");
  const pressure = stateField("pressure", "Pressure where the file has none");
  const method = methodFields(context);
  const loading = input("co2_loading_mol_mol", { placeholder: "None", inputmode: "decimal" });
  const fallback = disclosure(
    "Temperature, pressure and loading",
    temperature.element,
    pressure.element,
    hint("Type sat for the saturated liquid."),
    field("CO₂ loading where the file has none, mol/mol", loading),
  );
  const properties = checkbox(null, "Also viscosity, vapour pressure and surface tension");
  const start = h("button", { class: "primary", disabled: true }, "Screen");
  const options = h(
    "div",
    { class: "stack", hidden: true, oninput: () => inspect(TYPING_PAUSE_MS) },
    reading.element,
    fallback,
    method.element,
    properties,
    start,
  );
  const controls = h("fieldset", { class: "stack" }, source.element, options);
  const settings = form({ class: "card", "aria-label": "File and options" }, submit, controls);

  const upload = () => ({
    file: source.file(),
    ...reading.values(),
    ...method.values(),
    temperature_K: temperature.value(),
    pressure_MPa: pressure.value(),
    co2_loading_mol_mol: optionalNumberFrom(loading.value, loading.name),
    properties: properties.querySelector("input").checked && "all",
    format: "upload",
    output_units: QUANTITIES.map((quantity) => unitOf(quantity).name),
  });

  function sending(signal) {
    const units = {
      density: unitOf("density"),
      temperature: temperature.unit(),
      pressure: pressure.unit(),
    };
    return { form: upload(), signal, wording: wordingOf(settings, units) };
  }

  function welcome() {
    fill(
      output,
      card(
        "Screen a list",
        h("p", {}, "Each row gets a density with its interval, or the reason why it has none."),
        list([
          "Compounds: a column of names, SMILES, InChI or CAS numbers.",
          "State, if it varies: columns such as T (°C) and P (bar).",
          "Mixtures: columns such as solvent, wt% amine and CO2 loading; or smiles_1, smiles_2 and mole_ratio.",
        ]),
        button("Try an example list", () => source.take([exampleFile()])),
      ),
    );
  }

  /** Results never stay beside other options than their own. Back returns to them. */
  function leaveResults() {
    writeAddress(addressOf("screen"), { isStep: true });
    clearErrors(settings);
    fill(output);
  }

  function startOver() {
    tasks.stop();
    leaveResults();
    reading.reset();
    options.hidden = !source.file();
    if (source.file()) inspect(0);
  }

  function refuse(error) {
    controls.disabled = false;
    blame(settings, error.choices ? reading.withChoices(error) : error);
    fill(
      output,
      h(
        "div",
        { class: "card empty" },
        hint("The file cannot be screened yet: the form says why."),
      ),
    );
  }

  function inspect(delayMs) {
    leaveResults();
    start.disabled = true;
    fill(output, h("div", { class: "card empty" }, hint("Reading the file…")));
    tasks.run(async (current) => {
      await pause(delayMs, current);
      const found = await request("POST", "inspect", sending(current));
      reading.describe(found);
      for (const { option, question, choices } of found.ambiguities) {
        blame(settings, reading.withChoices({ field: option, message: question, choices }));
      }
      start.disabled = found.ambiguities.length > 0;
      const doubt =
        start.disabled &&
        notice("warning", "It can be read in more than one way: settle the marked fields.");
      fallback.open ||= !found.temperature_column || !found.pressure_column;
      fill(
        output,
        card(
          "How the file is read",
          doubt,
          found.notes.length > 0 && list(found.notes),
          preview(found),
        ),
      );
    }, refuse);
  }

  function submit() {
    clearErrors(settings);
    controls.disabled = true;
    fill(output, h("div", { class: "card empty" }, hint("Uploading…")));
    tasks.run(async (current) => {
      const job = await request("POST", "jobs", sending(current));
      writeAddress(addressOf("screen", { job: job.id }), { isStep: true });
      watch(job.id);
    }, refuse);
  }

  function watch(id) {
    const end = (content) => {
      controls.disabled = false;
      fill(output, content);
    };
    const onDeleted = () => {
      writeAddress(addressOf("screen"));
      end(notice("ok", "The results were deleted."));
    };
    controls.disabled = true;
    tasks.run(
      async (current) => {
        end(resultsCard(await follow(id, "screen", output, current), current, onDeleted));
        output.querySelector("a").focus();
      },
      (error) => end(notice("error", error.message)),
    );
  }

  if (query.get("job")) watch(query.get("job"));
  else welcome();
  return h("div", { class: "workspace" }, settings, output);
}
