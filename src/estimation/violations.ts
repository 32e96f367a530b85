import { describeBranch, type Grid } from "../grid/grid.ts";
import { busLabel } from "../grid/labels.ts";
import { figure } from "./report/phrases.ts";
import type { Estimate } from "./snapshot.ts";

/** An overload, or a voltage out of its limits. One of `bus` and `branch` is set. */
export interface Violation {
  readonly kind: "OVERLOAD" | "UNDERVOLTAGE" | "OVERVOLTAGE";
  readonly bus: number | null;
  readonly branch: number | null;
  /** How far beyond the limit, as a share of it. */
  readonly excess: number;
  readonly message: string;
}

type State = Pick<Estimate, "voltageReal" | "voltageImaginary" | "flows">;

/** A voltage a hundredth beyond its limit is as grave as a flow a tenth beyond: their ranges differ by that much. */
const VOLTAGE_GRAVITY = 10;

/** A share of a limit that is only rounding, as where a generator holds its bus exactly there. */
const AT_THE_LIMIT = 1e-6;

function magnitudeAt({ voltageReal, voltageImaginary }: State, bus: number): number {
  return Math.sqrt(voltageReal[bus] ** 2 + voltageImaginary[bus] ** 2);
}

/** The current that enters a branch at one end, per unit. NaN where it is not determined. */
export function currentAt(grid: Grid, state: State, branch: number, end: "from" | "to"): number {
  const power = powerAt(state, branch, end);
  return power === 0 ? 0 : power / magnitudeAt(state, grid.branches[branch][end]);
}

function powerAt({ flows }: State, branch: number, end: "from" | "to"): number {
  return end === "from"
    ? Math.hypot(flows.fromActive[branch], flows.fromReactive[branch])
    : Math.hypot(flows.toActive[branch], flows.toReactive[branch]);
}

/** The more loaded end as a share of its rating. NaN without a rating, or where the flow is not determined. */
export function loadingOf(grid: Grid, state: State, branch: number): number {
  const { rating } = grid.branches[branch];
  const shares = (["from", "to"] as const).flatMap((end) => {
    if (!rating?.[end]) return [];
    const flow = rating.quantity === "POWER" ? powerAt(state, branch, end) : currentAt(grid, state, branch, end);
    return [flow / rating[end]];
  });
  return shares.length === 0 ? NaN : Math.max(...shares);
}

/** Worst first. A dead bus is out of service, and violates nothing. */
export function violationsOf(grid: Grid, state: State): Violation[] {
  const gravity = ({ kind, excess }: Violation): number => excess * (kind === "OVERLOAD" ? 1 : VOLTAGE_GRAVITY);
  return [
    ...grid.branches.flatMap((_, branch) => overload(grid, state, branch) ?? []),
    ...grid.buses.flatMap((_, bus) => voltageViolation(grid, state, bus) ?? []),
  ].sort((a, b) => gravity(b) - gravity(a));
}

function overload(grid: Grid, state: State, branch: number): Violation | null {
  const loading = loadingOf(grid, state, branch);
  if (!(loading > 1 + AT_THE_LIMIT)) return null;
  const message = `${describeBranch(grid, branch)} carries ${figure(100 * loading)}% of its rating.`;
  return { kind: "OVERLOAD", bus: null, branch, excess: loading - 1, message };
}

function voltageViolation(grid: Grid, state: State, bus: number): Violation | null {
  const { baseKv, lowestVoltage = 0, highestVoltage = Infinity } = grid.buses[bus];
  const voltage = magnitudeAt(state, bus);
  const low = voltage > 0 && voltage < lowestVoltage * (1 - AT_THE_LIMIT);
  if (!low && !(voltage > highestVoltage * (1 + AT_THE_LIMIT))) return null;
  const limit = low ? lowestVoltage : highestVoltage;
  const level = `${figure(voltage)} pu${baseKv === null ? "" : ` (${figure(voltage * baseKv)} kV)`}`;
  return {
    kind: low ? "UNDERVOLTAGE" : "OVERVOLTAGE",
    bus,
    branch: null,
    excess: Math.abs(voltage / limit - 1),
    message: `Bus ${busLabel(grid, bus)} is at ${level}, ${low ? "below" : "above"} its limit of ${figure(limit)} pu.`,
  };
}
