/** What recent ticks have shown of the sensors, and of equipment that does not report its position. */
export interface Tracking {
  readonly version: 1;
  /** Of the last tick that it learned from. */
  readonly time: number;
  readonly sensors: readonly TrackedSensor[];
  readonly taps: readonly TrackedTap[];
  readonly shunts: readonly TrackedShunt[];
  /** Taps without a sensor, or shunts without one, have been seen away from where the model has them. */
  readonly tapsMove: boolean;
  readonly shuntsMove: boolean;
  /** Buses that the model calls empty, and that drew or gave power in the last tick. */
  readonly loadedBuses: readonly number[];
}

/** A sensor that was wrong lately. */
export interface TrackedSensor {
  readonly sensor: number;
  /** In how many scans it was wrong, and in how many it has agreed since the last of those. */
  readonly wrong: number;
  readonly agreed: number;
  /** What it sent when it was last wrong. */
  readonly value: number;
  /**
   * The sensors that may be the wrong one, itself first, each with the χ² by which all scans so far count against
   * that. Null until a scan has had the time to look for them.
   */
  readonly rivals: readonly (readonly [sensor: number, excess: number])[] | null;
}

/** The position's mean and variance, in steps. */
export type TrackedTap = readonly [branch: number, position: number, variance: number];

/** The steps that are likeliest to be in; and unless that is beyond doubt, the χ² against each number of steps. */
export type TrackedShunt = readonly [shunt: number, steps: number, against?: readonly number[]];

export const NOTHING_TRACKED: Tracking = {
  version: 1,
  time: 0,
  sensors: [],
  taps: [],
  shunts: [],
  tapsMove: false,
  shuntsMove: false,
  loadedBuses: [],
};

export function packTracking(tracking: Tracking): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(tracking));
}

export function unpackTracking(bytes: Uint8Array | null): Tracking {
  return bytes ? (JSON.parse(new TextDecoder().decode(bytes)) as Tracking) : NOTHING_TRACKED;
}
