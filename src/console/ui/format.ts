import type { AnomalyKind } from "../generated/operations.ts";

export const KIND_NAMES: Readonly<Record<AnomalyKind, string>> = {
  BAD_DATA: "Bad reading",
  TOPOLOGY_ERROR: "Wrong status",
  FALSE_DATA_INJECTION: "False data",
};

/** Percent of its rating from which a branch is shown as heavily loaded. */
export const HEAVY_LOADING = 80;

/** From here on, digits no longer fit a column. Only an absurd reading gets this far. */
const LARGEST_IN_FULL = 1e7;

/** A dash stands for what is not determined. */
export function figure(value: number | null | undefined, decimals: number): string {
  if (value == null || Number.isNaN(value)) return "–";
  const text =
    Math.abs(value) >= LARGEST_IN_FULL
      ? value.toExponential(1)
      : value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return text.replace(/^-(?=[0.]+$)/, "").replace("-", "−");
}

/** To about the precision of a good meter. Small powers, as on a distribution feeder, keep more digits. */
export function measure(value: number | null | undefined, unit: string): string {
  const size = Math.abs(value ?? 0);
  // A position, a count of steps or a status has no unit, and is whole unless it was estimated.
  if (unit === "" && Number.isInteger(value)) return figure(value, 0);
  return figure(value, unit === "%" ? 1 : unit === "pu" ? 4 : size > 0 && size < 1 ? 3 : 2);
}

/** A standard deviation, of which two digits are all that can be known. */
export function deviation(value: number | null | undefined): string {
  return value == null ? "–" : Number(value.toFixed(6)).toLocaleString("en", { maximumSignificantDigits: 2 });
}

/** Evidence as a multiple of its threshold. It is rounded down, so that what raised no alarm never reads 1.00. */
export function multiple(score: number | null | undefined): string {
  if (score == null) return "–";
  return `${score < 1 ? figure(Math.floor(score * 100) / 100, 2) : figure(score, score < 100 ? 1 : 0)}×`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count, 0)} ${count === 1 ? one : many}`;
}

export function percent(value: number | null | undefined): string {
  return value == null || Number.isNaN(value) ? "–" : `${figure(value, 0)}%`;
}

/** To three digits or to the whole number, for where a glance must do. */
export function round(value: number | null | undefined): string {
  const size = Math.abs(value ?? 0);
  return figure(value, size >= 100 || size === 0 ? 0 : size >= 10 ? 1 : 2);
}

/** Such as "400/110 kV". Empty without a level. */
export function kilovolts(levels: readonly number[]): string {
  return levels.length === 0 ? "" : `${levels.map((level) => Number(level.toPrecision(4))).join("/")} kV`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
