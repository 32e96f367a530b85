import { tapRange } from "../../grid/equipment.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";
import type { Expectations } from "../tracking/expectations.ts";
import { TAP_SPREAD } from "../tracking/trackTaps.ts";
import { type NetworkParameters, repositioned } from "./parameters.ts";
import type { TapPriors } from "./premises.ts";

/** Where a scan starts with each tap and shunt: as it reports them, or else as expected, or else as in the model. */
export interface ReportedEquipment {
  readonly parameters: NetworkParameters;
  readonly taps: TapPriors;
  /** For each branch and each shunt, the sensor whose reading was taken, or −1. */
  readonly tapSensor: Int32Array;
  readonly shuntSensor: Int32Array;
  /** 1 for each that has a sensor, whether or not it read anything. */
  readonly hasTapSensor: Uint8Array;
  readonly hasShuntSensor: Uint8Array;
  /** The sensors that read a position or a status which their equipment does not have. */
  readonly impossible: readonly number[];
}

/** A scaled integer may miss a whole number by this much. */
const ROUNDING = 0.01;

export function reportedEquipment(circuit: Circuit, scan: Scan, expectations: Expectations): ReportedEquipment {
  const { grid, network, sensors, meters } = circuit;
  const taps = circuit.parameters.positions.taps.slice();
  const shunts = circuit.parameters.positions.shunts.slice();
  const tapSensor = new Int32Array(taps.length).fill(-1);
  const shuntSensor = new Int32Array(shunts.length).fill(-1);
  const [hasTapSensor, hasShuntSensor] = [new Uint8Array(taps.length), new Uint8Array(shunts.length)];
  const impossible: number[] = [];
  for (const at of meters.discrete) {
    const { kind, branch, shunt, scale } = sensors[at];
    const reading = scan.values[at] * scale;
    const range = rangeOf(circuit, sensors[at]);
    if (!range) continue;
    const whole = Math.round(reading) + 0;
    const possible =
      whole >= range[0] && whole <= range[1] && (kind === "TAP_POSITION" || Math.abs(reading - whole) < ROUNDING);
    if (!possible && !Number.isNaN(reading)) impossible.push(at);
    if (kind === "TAP_POSITION" && branch !== null) {
      hasTapSensor[branch] = 1;
      if (possible && tapSensor[branch] < 0) [tapSensor[branch], taps[branch]] = [at, reading];
    } else if (kind === "SHUNT_STEPS" && shunt !== undefined) {
      hasShuntSensor[shunt] = 1;
      if (possible && shuntSensor[shunt] < 0) [shuntSensor[shunt], shunts[shunt]] = [at, whole];
    }
  }

  const stdDev = new Float64Array(taps.length);
  for (const branch of network.tapped) {
    const expected = expectations.taps.get(branch);
    if (tapSensor[branch] >= 0 || !(expectations.tapsMove || (expected && hasTapSensor[branch]))) continue;
    taps[branch] = expected?.position ?? taps[branch];
    stdDev[branch] = expected?.stdDev ?? TAP_SPREAD;
  }
  for (const [shunt, steps] of expectations.shunts) {
    if (shuntSensor[shunt] < 0 && steps <= grid.shunts[shunt].sections.length) shunts[shunt] = steps;
  }
  return {
    parameters: repositioned(circuit, circuit.parameters, { taps, shunts }),
    taps: { expected: taps, stdDev, floating: network.tapped.filter((branch) => stdDev[branch] > 0) },
    ...{ tapSensor, shuntSensor, hasTapSensor, hasShuntSensor, impossible },
  };
}

/** The least and the most that a discrete sensor can read. Null if a revision has taken its equipment away. */
export function rangeOf({ grid }: Circuit, { kind, branch, shunt }: Sensor): readonly [number, number] | null {
  if (kind === "BREAKER_STATUS") return [0, 1];
  if (kind === "SHUNT_STEPS") return shunt === undefined ? null : [0, grid.shunts[shunt].sections.length];
  const range = branch === null ? null : tapRange(grid.branches[branch]);
  return range && [range.lowest, range.highest];
}
