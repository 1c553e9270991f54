// Numbers, dates and codes as people read them. What is absent stays null.

export const tidy = (value, digits) => Number(value.toPrecision(digits));
export const fixed = (value, decimals) => value?.toFixed?.(decimals) ?? null;
export const whole = (count) => count?.toLocaleString("en") ?? null;
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const moment = (iso) =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function significant(value, digits = 4) {
  if (value == null) return null;
  return value !== 0 && Math.abs(value) < 0.01
    ? value.toExponential(digits - 1)
    : String(tidy(value, digits));
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** 1.15e-3 as 1.15 × 10⁻³. */
export function typeset(number) {
  const raised = (power) => [...power].map((sign) => SUPERSCRIPTS[sign] ?? "⁻").join("");
  return number
    .replace(/e\+?(-?\d+)$/, (_, power) => `\u00a0×\u00a010${raised(power)}`)
    .replace("-", "−");
}

/** As many decimals as show two digits of an uncertainty. */
export const decimalsFor = (halfWidth) =>
  Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(halfWidth))));

/** Two digits of the uncertainty, and no more of the density than those. */
export function densityOf({ density_kg_m3, uncertainty_kg_m3 }, unit) {
  if (density_kg_m3 == null) return {};
  const [value, halfWidth] = [density_kg_m3, uncertainty_kg_m3].map(unit.fromBase);
  const decimals = decimalsFor(halfWidth);
  return { value: value.toFixed(decimals), halfWidth: halfWidth.toFixed(decimals) };
}

const titles = new Map();

export function learnTitles(known) {
  for (const [code, title] of Object.entries(known)) titles.set(code, title);
}

/** A flag, or the code of an error, in plain words. */
export const flagTitle = (flag) => titles.get(flag) ?? capitalised(flag.replaceAll("_", " "));
