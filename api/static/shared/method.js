// The choices of how to predict, which Predict and Screen share.

import { Refusal } from "./api.js";
import { disclosure } from "./dom.js";
import { checkbox, field, select, valuesOf } from "./fields.js";

export function methodFields({ about, sets, query }) {
  const standard = sets.find((set) => set.is_default);
  const setChoices = [
    ["", standard ? `Default (${standard.label})` : "Default"],
    ...sets.map((set) => set.label),
  ];
  const given = query.get("structure_only") ?? "false";
  const element = disclosure(
    "Method",
    field("Parameter set", select("parameter_set", setChoices, query.get("parameter_set"))),
    checkbox(
      "structure_only",
      "Structure only: ignore the compound's own measurements",
      given === "true",
    ),
    field(
      "Model for liquid metals",
      select("model", [["", "Automatic"], ...about.models], query.get("model")),
    ),
  );
  if (!["true", "false"].includes(given)) {
    throw new Refusal({ message: "In the address, structure_only must be true or false." });
  }
  element.open = Object.values(valuesOf(element)).some(Boolean);

  function values() {
    const { parameter_set, structure_only, model } = valuesOf(element);
    return { parameter_set: parameter_set || null, structure_only, model: model || null };
  }

  return { element, values };
}
