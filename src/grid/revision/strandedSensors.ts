import { tapRange } from "../equipment.ts";
import type { Grid } from "../grid.ts";
import { positionsAt } from "../positions.ts";
import type { Sensor } from "../sensor.ts";

export interface StrandedSensor {
  readonly sensor: number;
  /** Such as "branch 12 is removed". */
  readonly reason: string;
}

/** The sensors that have nothing to measure in a model. */
export function strandedSensors(grid: Grid, sensors: readonly Sensor[]): StrandedSensor[] {
  return sensors.flatMap((candidate, sensor) => {
    const reason = whyStranded(grid, candidate);
    return reason === null ? [] : [{ sensor, reason }];
  });
}

function whyStranded(grid: Grid, { kind, bus, branch, shunt, appliance }: Sensor): string | null {
  const { id: busId, removed } = grid.buses[bus];
  if (removed) return `bus ${busId} is removed`;
  if (branch !== null) {
    const measured = grid.branches[branch];
    if (measured.removed) return `branch ${measured.id} is removed`;
    if (measured.from !== bus && measured.to !== bus) return `branch ${measured.id} no longer ends at bus ${busId}`;
    if (kind === "TAP_POSITION" && !tapRange(measured)) return `branch ${measured.id} is no longer a transformer`;
  }
  if (shunt !== undefined) {
    const counted = grid.shunts[shunt];
    if (counted.removed) return `shunt ${counted.id} is removed`;
    if (counted.bus !== bus) return `shunt ${counted.id} is no longer at bus ${busId}`;
  }
  if (appliance !== undefined && !positionsAt(grid.injectors, bus).some((at) => grid.injectors[at].id === appliance)) {
    return `bus ${busId} no longer has the appliance ${appliance} in service`;
  }
  return null;
}
