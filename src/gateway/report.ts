import type { Schema } from "../client/index.ts";

export type Quality = Schema.Quality;

/** What a device says of one quantity. The value is NaN where it gives none. */
export interface Reading {
  readonly value: number;
  readonly quality: Quality;
}

/** A sensor's reading at a time, in milliseconds since 1970 UTC. */
export interface Report extends Reading {
  readonly sensor: string;
  readonly time: number;
}

export const NO_READING: Reading = { value: NaN, quality: "BAD" };

/** Whatever the device's flags say, a value that is no number is bad. */
export function readingOf(value: number, quality: Quality): Reading {
  return Number.isFinite(value) ? { value, quality } : NO_READING;
}

export function worstOf(...qualities: readonly Quality[]): Quality {
  return qualities.includes("BAD") ? "BAD" : qualities.includes("SUSPECT") ? "SUSPECT" : "GOOD";
}
