// One plot, with its key, what it leaves out, and its table.

import { asValue } from "../shared/api.js";
import { button, card, disclosure, h, hint, notice } from "../shared/dom.js";
import { capitalised, counted, flagTitle, tidy } from "../shared/format.js";
import { column, numbers, table } from "../shared/table.js";
import { isMetal } from "./answers.js";
import { swatch } from "./cards.js";
import { download } from "./download.js";
import { ordinateOf } from "./ordinates.js";
import { draw } from "./plotly.js";
import { shadesOf, stylesOf, tracesOf } from "./traces.js";

function key(curves, traces, isComparison) {
  const entry = (mark, text) =>
    h("li", {}, typeof mark === "string" ? h("span", { class: `mark ${mark}` }) : mark, text);
  const isDrawn = (meta) => traces.some((trace) => trace.meta === meta);
  const hasMetal = curves.some(({ liquid }) => isMetal(liquid.row));
  return h(
    "ul",
    { class: "key" },
    isComparison && curves.map(({ liquid }) => entry(swatch(liquid.colour), liquid.name)),
    stylesOf(curves).map(({ dash, meaning }) => entry(dash, meaning)),
    entry("band", hasMetal ? "uncertainty" : "95 % interval"),
    isDrawn("asked") && entry("asked", "your state"),
    isDrawn("measured") && entry("measured", "measured"),
  );
}

function notes({ liquid, points, refusal, measured, stored }, isOneOfSeveral) {
  const refused = points.filter(({ y }) => y == null);
  const models = new Set(points.map(({ row }) => row.basis).filter(Boolean));
  const hidden = stored - measured.length;
  const sentences = [
    refusal && `No curve: ${refusal.message}`,
    refused.length > 0 &&
      `No value at ${refused.length} of ${points.length} points. ${refused[0].row.message}`,
    isMetal(liquid.row) &&
      models.size > 1 &&
      `The curve steps between ${[...models].join(" and ")}: choose a model for a smooth one.`,
    hidden > 0 && `Not shown: ${counted(hidden, "stored measurement")} off this curve.`,
  ];
  return sentences.filter(Boolean).map((text) => hint(isOneOfSeveral && `${liquid.name}: `, text));
}

function values(curves, sweep, title, yTitle) {
  const rows = curves.flatMap(({ liquid, points }) =>
    points.map((point) => ({ ...point, liquid })),
  );
  const remark = ({ row }) =>
    row.status === "error" ? row.message : row.flags.map(flagTitle).join(", ");
  const columns = [
    ...(curves.length > 1 ? [column("Compound", ({ liquid }) => liquid.name)] : []),
    numbers(capitalised(sweep.axis), ({ x }) => tidy(x, 7)),
    numbers(yTitle, ({ y }) => y?.text),
    numbers("Interval", ({ y }) => y?.bounds),
    column("Remark", remark, "prose"),
  ];
  return disclosure("Table", table(title, columns, rows));
}

/** `plot` draws it, once `element` is on the page. */
export function figure(sweep, curves, question) {
  const ordinate = ordinateOf(sweep, question);
  const title = `${ordinate.title} against ${sweep.quantity}`;
  const yTitle = `${ordinate.title}, ${ordinate.unit.label}`;
  const isComparison = !question.mixture && question.compounds.length > 1;
  const hasCurve = curves.some(({ points }) => points.some(({ y }) => y));
  const traces = tracesOf(curves, sweep, ordinate);
  const place = h("div", {
    class: "plot",
    role: "img",
    "aria-label": `${title}. The table has its values.`,
  });
  const save = button("Download CSV", () => download(curves, sweep, ordinate, question), {
    class: "corner",
  });
  const element = card(
    title,
    hint(sweep.held),
    hasCurve && [save, place, key(curves, traces, isComparison)],
    curves.map((curve) => notes(curve, isComparison)),
    hasCurve && values(curves, sweep, title, yTitle),
  );
  element.classList.add("figure", sweep.quantity);

  async function plot(signal) {
    if (!hasCurve) return;
    const content = {
      traces,
      shapes: shadesOf(curves),
      xTitle: capitalised(sweep.axis),
      yTitle,
      isLogarithmic: ordinate.isLogarithmic,
    };
    const refusal = await draw(place, content, signal).catch(asValue);
    if (refusal) place.replaceWith(notice("warning", refusal.message));
  }

  return { element, plot };
}
