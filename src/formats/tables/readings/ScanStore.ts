import { readSync, writeSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import type { PartialScan } from "./partialScan.ts";

const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Where a scan's values lie in the file, and the rest of it. */
interface Slot extends Pick<PartialScan, "openBranches" | "suspect"> {
  readonly position: number;
}

/** Puts scans together on disk, from rows in any order. It holds only their times, statuses and flags in memory. */
export class ScanStore {
  private readonly file: FileHandle;
  private readonly sensorCount: number;
  private readonly slots = new Map<number, Slot>();
  /** Lets all scans with the same open branches share one list. */
  private readonly lists = new Map<string, readonly number[]>();

  constructor(file: FileHandle, sensorCount: number) {
    this.file = file;
    this.sensorCount = sensorCount;
  }

  get count(): number {
    return this.slots.size;
  }

  /** Lets `change` work on the part of a scan that starts at the sensor `first` and has `length` values. */
  update(time: number, first: number, length: number, change: (part: PartialScan) => void): void {
    let slot = this.slots.get(time);
    if (!slot) {
      slot = { position: this.slots.size * this.sensorCount * BYTES, openBranches: null };
      this.slots.set(time, slot);
      this.write(new Float64Array(this.sensorCount).fill(NaN), slot.position);
    }
    const position = slot.position + first * BYTES;
    const part = { time, values: this.read(length, position), openBranches: slot.openBranches, suspect: slot.suspect };
    change(part);
    slot.suspect = part.suspect;
    this.write(part.values, position);
    if (part.openBranches === null || slot.openBranches !== null) return;
    const key = part.openBranches.join();
    slot.openBranches = this.lists.get(key) ?? part.openBranches;
    this.lists.set(key, slot.openBranches);
  }

  /** Oldest first. */
  *scans(): Generator<PartialScan> {
    for (const [time, { position, ...rest }] of [...this.slots].sort(([one], [other]) => one - other)) {
      yield { time, values: this.read(this.sensorCount, position), ...rest };
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private read(length: number, position: number): Float64Array {
    const values = new Float64Array(length);
    if (length > 0) readSync(this.file.fd, values, 0, values.byteLength, position);
    return values;
  }

  private write(values: Float64Array, position: number): void {
    for (let done = 0; done < values.byteLength;) {
      done += writeSync(this.file.fd, values, done, values.byteLength - done, position + done);
    }
  }
}
