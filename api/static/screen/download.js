// The units that results are shown and saved in, and the format that they are saved in.

import { pairsOf } from "../shared/address.js";
import { h } from "../shared/dom.js";
import { field, select } from "../shared/fields.js";
import { capitalised } from "../shared/format.js";
import { jobPath } from "../shared/job.js";
import { unitMenu } from "../shared/units.js";

const FORMATS = [
  ["csv", "CSV"],
  ["xlsx", "Excel workbook"],
  ["tsv", "TSV"],
  ["jsonl", "JSON Lines"],
];
export const QUANTITIES = ["density", "temperature", "pressure"];

export function downloadFields(job, onUnits) {
  const menus = QUANTITIES.map((quantity) => [quantity, unitMenu(quantity)]);
  const units = () => Object.fromEntries(menus.map(([name, { unit }]) => [name, unit()]));
  const format = select(null, FORMATS, job.upload_format);
  const link = h("a", { class: "button primary", download: true }, "Download all rows");

  function point() {
    const output_units = Object.values(units()).map(({ name }) => name);
    const query = new URLSearchParams(pairsOf({ format: format.value, output_units }));
    link.href = `v1/${jobPath(job.id)}/download?${query}`;
  }

  for (const [, { element }] of menus) element.addEventListener("input", onUnits);
  point();
  const element = h(
    "div",
    { class: "filters bottomed", oninput: point },
    menus.map(([name, menu]) => field(`${capitalised(name)} in`, menu.element)),
    field("Download as", format),
    link,
  );
  return { element, units };
}
