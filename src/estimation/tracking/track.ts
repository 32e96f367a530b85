import { packTracking, unpackTracking } from "./tracking.ts";
import { type SensorSightings, trackSensors } from "./trackSensors.ts";
import { type ShuntSightings, trackShunts } from "./trackShunts.ts";
import { type TapSighting, trackTaps } from "./trackTaps.ts";

/** What one scan showed of the sensors and the equipment. */
export interface Sightings {
  readonly time: number;
  readonly sensors: SensorSightings;
  readonly taps: readonly TapSighting[];
  readonly shunts: ShuntSightings;
  readonly loadedBuses: readonly number[];
}

/** The tracking after one more unflagged tick. Its sightings are null if nothing is to be learned from it. */
export function track(packed: Uint8Array | null, sightings: Sightings | null): Uint8Array | null {
  if (!sightings) return packed;
  const before = unpackTracking(packed);
  return packTracking({
    version: 1,
    time: sightings.time,
    sensors: trackSensors(before.sensors, sightings.sensors),
    ...trackTaps(before.taps, sightings.taps, sightings.time - before.time),
    ...trackShunts(before, sightings.shunts),
    loadedBuses: sightings.loadedBuses,
  });
}
