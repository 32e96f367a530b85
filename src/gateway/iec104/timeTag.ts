import { DateTime, type Zone } from "luxon";

/** The size of a CP56Time2a. */
export const TIME_TAG_BYTES = 7;

const INVALID = 0x80;
const SUMMER_TIME = 0x80;

/** Reads CP56Time2a, which gives the time on the outstation's clock and does not say in which zone. */
export class TimeTags {
  private readonly zone: Zone;
  /** Most tags fall in the minute of the one before, and a zone's rules are slow to look up. */
  private minute = { bytes: -1, time: NaN };

  constructor(zone: Zone) {
    this.zone = zone;
  }

  /** Milliseconds since 1970 UTC, or null if the tag is flagged invalid or is no time. */
  read(tag: Buffer): number | null {
    const [milliseconds, bytes] = [tag.readUInt16LE(0), tag.readUIntLE(2, 5)];
    if (bytes !== this.minute.bytes) this.minute = { bytes, time: this.minuteOf(tag) };
    return milliseconds < 60_000 && !Number.isNaN(this.minute.time) ? this.minute.time + milliseconds : null;
  }

  private minuteOf(tag: Buffer): number {
    const [minute, hour, day, month, year] = [
      tag[2] & 0x3f,
      tag[3] & 0x1f,
      tag[4] & 0x1f,
      tag[5] & 0x0f,
      tag[6] & 0x7f,
    ];
    const local = DateTime.fromObject({ year: 2000 + year, month, day, hour, minute }, { zone: this.zone });
    if (tag[2] & INVALID || !local.isValid) return NaN;
    // The summer bit tells apart the two passes of the hour that autumn repeats.
    const passes = local.getPossibleOffsets().map((time) => time.toMillis());
    return tag[3] & SUMMER_TIME ? Math.min(...passes) : Math.max(...passes);
  }
}

/** In UTC. */
export function encodeTimeTag(time: number): Buffer {
  const { year, month, day, weekday, hour, minute } = DateTime.fromMillis(time, { zone: "utc" });
  const tag = Buffer.of(0, 0, minute, hour, (weekday << 5) | day, month, year % 100);
  tag.writeUInt16LE(time % 60_000);
  return tag;
}
