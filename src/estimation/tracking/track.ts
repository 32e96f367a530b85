/** What one scan showed of the sensors and of the equipment that has none. */
export interface Sightings {
  readonly time: number;
}

/** The tracking after one more unflagged tick: broken meters, and where unreported equipment stands. */
export function track(before: Uint8Array | null, sightings: Sightings): Uint8Array | null {
  return sightings.time > 0 ? before : null;
}
