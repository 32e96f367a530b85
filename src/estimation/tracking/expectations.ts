import type { Circuit } from "../circuit.ts";
import type { Tracking } from "./tracking.ts";
import { isBroken } from "./trackSensors.ts";
import { TAP_DRIFT, TAP_SPREAD } from "./trackTaps.ts";

/** What a scan is expected to hold, before its readings are looked at. */
export interface Expectations {
  /** Broken meters, which do not count. */
  readonly leftOut: readonly number[];
  /** Meters that were wrong lately, but may be taking another's blame. The search starts with them rejected. */
  readonly suspected: readonly number[];
  /** For each of those, the χ² that earlier scans hold against each rival. */
  readonly rivals: ReadonlyMap<number, number>;
  /** By branch and by shunt, for those that the scan may not report. */
  readonly taps: ReadonlyMap<number, { readonly position: number; readonly stdDev: number }>;
  readonly shunts: ReadonlyMap<number, number>;
  readonly tapsMove: boolean;
  readonly shuntsMove: boolean;
  readonly loadedBuses: readonly number[];
}

/** Steps². A tap jumps where the filter has it drift, so one whole step must never be a surprise. */
const JUMP_VARIANCE = 0.3;

/** A replay may use an older model than its tracking was learned with, so places beyond the circuit's are dropped. */
export function expectationsOf(
  { meters, zeroInjection, corrections }: Circuit,
  tracking: Tracking,
  time: number,
): Expectations {
  const broken = tracking.sensors.filter((tracked) => isBroken(tracked) && tracked.sensor < meters.count);
  const certain = broken.filter(({ rivals }) => rivals?.length === 1).map(({ sensor }) => sensor);
  const leftOut = new Set([...certain, ...(corrections?.faulty?.filter((sensor) => sensor < meters.count) ?? [])]);
  for (const sensor of corrections?.inDoubt ?? []) leftOut.delete(sensor);
  const drift = JUMP_VARIANCE + TAP_DRIFT * Math.abs(time - tracking.time);
  return {
    leftOut: [...leftOut],
    suspected: broken.map(({ sensor }) => sensor).filter((sensor) => !leftOut.has(sensor)),
    rivals: new Map(broken.flatMap(({ rivals }) => rivals ?? [])),
    taps: new Map(
      tracking.taps.map(([branch, position, variance]) => [
        branch,
        { position, stdDev: Math.min(Math.sqrt(variance + drift), TAP_SPREAD) },
      ]),
    ),
    shunts: new Map(tracking.shunts.map(([shunt, steps]) => [shunt, steps])),
    tapsMove: tracking.tapsMove,
    shuntsMove: tracking.shuntsMove,
    loadedBuses: tracking.loadedBuses.filter((bus) => zeroInjection[bus] === 1),
  };
}

export const NO_EXPECTATIONS: Expectations = {
  leftOut: [],
  suspected: [],
  rivals: new Map(),
  taps: new Map(),
  shunts: new Map(),
  tapsMove: false,
  shuntsMove: false,
  loadedBuses: [],
};
