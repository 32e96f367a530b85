import type { AnomalyKind, SensorKind } from "../generated/operations.ts";

export const KIND_NAMES: Readonly<Record<AnomalyKind, string>> = {
  BAD_DATA: "Bad reading",
  TOPOLOGY_ERROR: "Wrong status",
  FALSE_DATA_INJECTION: "False data",
};

export const SENSOR_KIND_NAMES: Readonly<Record<SensorKind, string>> = {
  VOLTAGE_MAGNITUDE: "Voltage",
  VOLTAGE_ANGLE: "Voltage angle",
  ACTIVE_POWER: "Active power",
  REACTIVE_POWER: "Reactive power",
  CURRENT_MAGNITUDE: "Current",
  CURRENT_ANGLE: "Current angle",
};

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
  return figure(value, unit === "pu" ? 4 : size > 0 && size < 1 ? 3 : 2);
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
