// Which temperatures and pressures the plots and their tables cover.

import { tidy } from "../shared/format.js";
import { ATMOSPHERE_MPA, SATURATION } from "../shared/units.js";
import { isMetal } from "./answers.js";

const MAX_STEPS = 60;
const PAST_THE_LIQUID_K = 20;
const REACH_K = 120;
const NEAR_CRITICAL = 0.96;
const USUAL_TOP_MPA = 50;

/** Round values in `unit` that cover `automatic`, or that run exactly to an end that is given. */
function steps(automatic, [givenLow, givenHigh], unit) {
  const span = automatic[1] - automatic[0];
  let [low, high] = [givenLow ?? automatic[0], givenHigh ?? automatic[1]];
  if (low >= high) [low, high] = givenLow == null ? [high - span, high] : [low, low + span];
  const [from, to] = [low, high].map(unit.fromBase);
  const least = (to - from) / MAX_STEPS;
  const step = [1, 2, 5, 10]
    .map((each) => each * 10 ** Math.floor(Math.log10(least)))
    .find((each) => each >= least);
  const first = Math.floor(from / step);
  const round = Array.from({ length: Math.ceil(to / step) - first + 1 }, (_, place) =>
    tidy((first + place) * step, 12),
  );
  const inner = round.filter(
    (value) => (givenLow == null || value > from) && (givenHigh == null || value < to),
  );
  return [givenLow, ...inner.map(unit.toBase), givenHigh].filter((value) => value != null);
}

/** The liquid range near the state, and a little beyond it to show where it ends. */
function liquidRange({ row, refusal }, { temperature_K, pressure_MPa }) {
  const low = (row.melting_point_K ?? temperature_K - 20) - PAST_THE_LIQUID_K;
  const high = (row.boiling_point_K ?? temperature_K + 60) + PAST_THE_LIQUID_K;
  if (pressure_MPa === SATURATION && row.critical_temperature_K)
    return [Math.min(low, temperature_K), NEAR_CRITICAL * row.critical_temperature_K];
  if (refusal) return [low, Math.max(high, low + REACH_K)];
  const reach = isMetal(row) ? Infinity : REACH_K;
  return [
    Math.min(Math.max(low, temperature_K - reach), temperature_K - PAST_THE_LIQUID_K),
    Math.max(Math.min(high, temperature_K + reach), temperature_K + 2 * PAST_THE_LIQUID_K),
  ];
}

export function temperaturesFor(liquids, { state, ranges, units }) {
  const ends = liquids.flatMap((liquid) => liquidRange(liquid, state));
  const given = [ranges.min_temperature_K, ranges.max_temperature_K];
  return steps([Math.min(...ends), Math.max(...ends)], given, units.temperature);
}

export function pressuresFor(liquids, { ranges, units }) {
  const asked = liquids.map(({ row }) => row.pressure_MPa ?? ATMOSPHERE_MPA);
  // It starts at a pressure that is asked for, since a round 0 would be a vacuum.
  const top = Math.max(USUAL_TOP_MPA, 2 * Math.max(...asked));
  const bottom = Math.max(0, Math.min(ATMOSPHERE_MPA, ...asked));
  const isBelowBottom = ranges.max_pressure_MPa != null && ranges.max_pressure_MPa <= bottom;
  const given = [ranges.min_pressure_MPa ?? (isBelowBottom ? 0 : bottom), ranges.max_pressure_MPa];
  return steps([bottom, top], given, units.pressure);
}
