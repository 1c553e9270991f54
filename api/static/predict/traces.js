// Turns curves into what Plotly draws.

import { flagTitle, significant, tidy } from "../shared/format.js";
import { colourOf } from "../shared/theme.js";
import { isMetal } from "./answers.js";

const NOT_LIQUID = new Set(["may_boil", "may_be_solid", "may_not_mix", "phase_unknown"]);
// In rising order of doubt: no flag, some flag, and perhaps not one liquid.
const DASHES = ["solid", "dash", "dot"];
const MAY_NOT_BE_LIQUID = 2;

/** Plotly reads a few HTML tags in any text, links among them. */
export const plain = (text) =>
  text.replace(/[&<>]/g, (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[sign]);

const hasValue = ({ y }) => y != null;
const changesModel = (row, next) => isMetal(row) && row.basis !== next.basis;
const doubtOf = ({ row }) =>
  row.flags.some((flag) => NOT_LIQUID.has(flag))
    ? MAY_NOT_BE_LIQUID
    : Math.min(row.flags.length, 1);

/**
 * Runs of points with one style. A step between two styles takes the more doubtful, and no line
 * crosses a refused state or a change of model.
 */
function stretchesOf(points) {
  const stretches = [];
  points.forEach((point, place) => {
    if (!hasValue(point)) return;
    const before = points[place - 1];
    if (!before || !hasValue(before) || changesModel(before.row, point.row)) {
      return stretches.push({ doubt: doubtOf(point), points: [point] });
    }
    const doubt = Math.max(doubtOf(before), doubtOf(point));
    const last = stretches.at(-1);
    if (last.doubt === doubt || last.points.length === 1)
      Object.assign(last, { doubt }).points.push(point);
    else stretches.push({ doubt, points: [before, point] });
  });
  return stretches;
}

/** Each style of line that the curves have, with the flags that it stands for. */
export function stylesOf(curves) {
  const points = curves.flatMap((curve) => curve.points).filter(hasValue);
  return DASHES.flatMap((dash, doubt) => {
    const styled = points.filter((point) => doubtOf(point) === doubt);
    const flags = styled
      .flatMap(({ row }) => row.flags)
      .filter((flag) => doubt !== MAY_NOT_BE_LIQUID || NOT_LIQUID.has(flag));
    const meaning = [...new Set(flags)].map(flagTitle).join(", ").toLowerCase() || "no warning";
    return styled.length ? { dash, meaning } : [];
  });
}

function hoverText({ x, y, row }, sweep, { unit }) {
  const lines = [
    `${y.text} ${unit.label}${y.bounds ? ` (${y.bounds})` : ""}`,
    `${tidy(x, 6)} ${sweep.unitLabel}`,
    ...row.flags.map(flagTitle),
  ];
  return lines.map(plain).join("<br>");
}

function stretchTraces({ doubt, points }, colour, sweep, ordinate) {
  const x = points.map((point) => point.x);
  const [low, y, high] = ["low", "value", "high"].map((part) =>
    points.map((point) => point.y[part] ?? point.y.value),
  );
  const band = {
    meta: "band",
    x: [...x, ...x.toReversed()],
    y: [...high, ...low.toReversed()],
    mode: "none",
    fill: "toself",
    fillcolor: `${colour}2b`,
    hoverinfo: "skip",
  };
  const line = {
    meta: "curve",
    x,
    y,
    mode: x.length > 1 ? "lines" : "markers",
    line: { color: colour, width: 2, dash: DASHES[doubt] },
    marker: { color: colour, size: 4 },
    // A lone point has no band.
    error_y: {
      visible: x.length === 1,
      array: [high[0] - y[0]],
      arrayminus: [y[0] - low[0]],
      color: `${colour}55`,
      width: 3,
    },
    text: points.map((point) => hoverText(point, sweep, ordinate)),
    hoverinfo: "text",
  };
  return [band, line];
}

function askedTrace(liquid, colour, sweep, ordinate) {
  const row = liquid.properties[ordinate.name] ?? liquid.row;
  const point = { x: sweep.xOf({ ...row, ...liquid.fractions }), y: ordinate.read(row), row };
  if (!hasValue(point) || point.x < sweep.xs[0] || point.x > sweep.xs.at(-1)) return [];
  return {
    meta: "asked",
    x: [point.x],
    y: [point.y.value],
    mode: "markers",
    marker: {
      color: colour,
      size: 11,
      symbol: "diamond",
      line: { color: colourOf("--surface"), width: 1.5 },
    },
    text: [hoverText(point, sweep, ordinate)],
    hoverinfo: "text",
  };
}

function measuredTrace(measured, colour, sweep, unit) {
  if (!measured.length) return [];
  const y = (point) => unit.fromBase(point.value ?? point.density_kg_m3);
  const lines = (point) => [
    `${significant(y(point), 6)} ${unit.label}, measured`,
    `${point.temperature_K} K, ${point.pressure_MPa} MPa`,
    point.source.slice(0, 60),
  ];
  return {
    meta: "measured",
    x: measured.map(sweep.xOf),
    y: measured.map(y),
    mode: "markers",
    marker: { color: colour, size: 9, symbol: "circle-open", line: { width: 1.5 } },
    text: measured.map((point) => lines(point).map(plain).join("<br>")),
    hoverinfo: "text",
  };
}

export function tracesOf(curves, sweep, ordinate) {
  return curves.flatMap(({ liquid, points, measured }) => {
    const colour = colourOf(liquid.colour);
    return [
      ...stretchesOf(points).map((stretch) => stretchTraces(stretch, colour, sweep, ordinate)),
      askedTrace(liquid, colour, sweep, ordinate),
      measuredTrace(measured, colour, sweep, ordinate.unit),
    ].flat();
  });
}

/** Grey behind the stretches that may not be liquid. Among several curves it would be nobody's. */
export function shadesOf(curves) {
  if (curves.length > 1) return [];
  return stretchesOf(curves[0].points)
    .filter(({ doubt }) => doubt === MAY_NOT_BE_LIQUID)
    .map(({ points }) => ({
      type: "rect",
      x0: points[0].x,
      x1: points.at(-1).x,
      yref: "paper",
      y0: 0,
      y1: 1,
      layer: "below",
      fillcolor: `${colourOf("--muted")}1f`,
      line: { width: 0 },
    }));
}
