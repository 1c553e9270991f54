// Two ways to a new draft: a copy of a stored set, or an exported file.

import { disclosure, h } from "../shared/dom.js";
import { blame, clearErrors, field, form, input } from "../shared/fields.js";
import { fileField } from "../shared/file.js";
import { Refusal } from "../shared/api.js";
import { conclude } from "./actions.js";

/** `create` gives the new draft. */
function draftForm(context, title, verb, create, ...fields) {
  const controls = h("fieldset", { class: "stack narrow" }, fields, h("button", {}, verb));
  const element = form({ "aria-label": title }, submit, controls);

  async function submit() {
    clearErrors(element);
    controls.disabled = true;
    try {
      const draft = await create();
      conclude(context, draft, `Made ${draft.label}.`);
    } catch (error) {
      controls.disabled = false;
      blame(controls, error);
    }
  }

  return disclosure(title, element);
}

function copying(label, context) {
  const name = input("name", { placeholder: "lab" });
  const copy = () =>
    context.access.write("POST", "parameter-sets", {
      json: { name: name.value.trim(), copy_of: label },
    });
  return draftForm(
    context,
    `Copy ${label}, to edit it`,
    "Copy",
    copy,
    field("Name of the copy", name),
  );
}

function importing(context) {
  const name = input("name", { placeholder: "The file's own" });
  const source = fileField({
    ...context,
    label: "File of a set",
    kinds: "JSON, as Export writes it",
    onChange() {},
  });

  function send() {
    if (!source.file()) throw new Refusal({ field: "file", message: "Choose a file." });
    const upload = { file: source.file(), name: name.value.trim() };
    return context.access.write("POST", "parameter-sets/import", { form: upload });
  }

  const fields = [source.element, field("Name of the imported set", name)];
  return draftForm(context, "Import a set", "Import", send, fields);
}

export const newDraftForms = (label, context) => [copying(label, context), importing(context)];
