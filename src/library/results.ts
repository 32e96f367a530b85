import type * as inner from "../estimation/snapshot.ts";
import { currentAt, loadingOf, violationsOf } from "../estimation/violations.ts";
import { baseKiloamps } from "../formats/units.ts";
import { parametersAt, tapRange } from "../grid/equipment.ts";
import type { Grid } from "../grid/grid.ts";
import { DEGREES_PER_RADIAN, type Sensor } from "../grid/sensor.ts";
import type { Anomaly, BranchEstimate, BusEstimate, ShuntEstimate, TapEstimate, Violation } from "./types.ts";

// From positions, per unit and radians to ids and the API's units.

const orNull = (value: number | undefined): number | null =>
  value !== undefined && Number.isFinite(value) ? value : null;

export function anomalyOf(grid: Grid, sensors: readonly Sensor[], anomaly: inner.SnapshotAnomaly): Anomaly {
  const { score, message } = anomaly;
  return anomaly.kind === "BAD_DATA"
    ? { kind: anomaly.kind, score, message, sensors: anomaly.sensors.map((sensor) => sensors[sensor].id) }
    : { kind: anomaly.kind, score, message, branch: grid.branches[anomaly.branch].id, closed: anomaly.closed };
}

export type BusState = Pick<
  inner.Estimate,
  "voltageReal" | "voltageImaginary" | "activeInjection" | "reactiveInjection"
> &
  Partial<Pick<inner.Estimate, "uncertainty">>;

export function busEstimates({ baseMva, buses }: Grid, state: BusState): BusEstimate[] {
  return buses.map(({ id, baseKv }, bus) => {
    // Adding zero turns -0 into 0, whose angle would otherwise be 180° at a dead bus.
    const [real, imaginary] = [state.voltageReal[bus] + 0, state.voltageImaginary[bus] + 0];
    const magnitude = Math.sqrt(real ** 2 + imaginary ** 2);
    return {
      bus: id,
      voltagePu: orNull(magnitude),
      voltageKv: orNull(magnitude * (baseKv ?? NaN)),
      voltageStdDevPu: orNull(state.uncertainty?.magnitude[bus]),
      angleDeg: orNull(Math.atan2(imaginary, real) * DEGREES_PER_RADIAN),
      angleStdDevDeg: orNull((state.uncertainty?.angle[bus] ?? NaN) * DEGREES_PER_RADIAN),
      injectionMw: orNull(state.activeInjection[bus] * baseMva),
      injectionMvar: orNull(state.reactiveInjection[bus] * baseMva),
    };
  });
}

export function branchEstimates(grid: Grid, estimate: inner.Estimate): BranchEstimate[] {
  const { baseMva, buses } = grid;
  const { fromActive, fromReactive, toActive, toReactive } = estimate.flows;
  const open = new Set(estimate.openBranches);
  const amperes = (perUnit: number, bus: number): number | null =>
    orNull(1000 * perUnit * baseKiloamps(baseMva, buses[bus].baseKv ?? NaN));
  return grid.branches.map(({ id, from, to }, branch) => {
    const [fromCurrent, toCurrent] = [
      currentAt(grid, estimate, branch, "from"),
      currentAt(grid, estimate, branch, "to"),
    ];
    return {
      branch: id,
      closed: !open.has(branch),
      fromMw: orNull(fromActive[branch] * baseMva),
      fromMvar: orNull(fromReactive[branch] * baseMva),
      toMw: orNull(toActive[branch] * baseMva),
      toMvar: orNull(toReactive[branch] * baseMva),
      fromCurrentPu: orNull(fromCurrent),
      toCurrentPu: orNull(toCurrent),
      fromAmperes: amperes(fromCurrent, from),
      toAmperes: amperes(toCurrent, to),
      loadingPercent: orNull(100 * loadingOf(grid, estimate, branch)),
    };
  });
}

export function tapEstimates({ branches }: Grid, { positions }: inner.Estimate): TapEstimate[] {
  return branches.flatMap((branch, at) => {
    if (!tapRange(branch)) return [];
    const position = orNull(positions.taps[at]);
    const { tap = NaN, shift = NaN } = position === null ? {} : parametersAt(branch, position);
    return { branch: branch.id, position, ratio: orNull(tap), shiftDeg: orNull(shift * DEGREES_PER_RADIAN) };
  });
}

export function shuntEstimates({ shunts }: Grid, { positions }: inner.Estimate): ShuntEstimate[] {
  return shunts.map(({ id }, at) => ({ shunt: id, steps: orNull(positions.shunts[at]) }));
}

export function violations(grid: Grid, estimate: inner.Estimate): Violation[] {
  return violationsOf(grid, estimate).map(({ kind, bus, branch, excess, message }) => ({
    kind,
    bus: bus === null ? null : grid.buses[bus].id,
    branch: branch === null ? null : grid.branches[branch].id,
    excessPercent: 100 * excess,
    message,
  }));
}
