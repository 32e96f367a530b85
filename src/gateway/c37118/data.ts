import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { ProtocolError } from "../frames.ts";
import { type Quality, type Reading, readingOf, worstOf } from "../report.ts";
import { BITS_IN_WORD, type Configuration, FORMAT, type PhasorChannel, type Station } from "./configuration.ts";
import { Fields, repeat } from "./Fields.ts";
import type { Frame } from "./frame.ts";

/** The bits of a station's STAT. */
export const STATUS = {
  dataError: 0xc000,
  syncLost: 0x2000,
  sortedByArrival: 0x1000,
  configurationChange: 0x0400,
  modified: 0x0200,
  timeQuality: 0x01c0,
  unlocked: 0x0030,
};

/** What a concentrator puts in place of an integer that it did not get. */
const ABSENT = -0x8000;

/** An integer angle counts these radians. */
const ANGLE_UNIT = 1e-4;

export interface Phasor {
  /** Volts or amperes. */
  readonly magnitude: Reading;
  /** Degrees. */
  readonly angle: Reading;
}

export interface StationData {
  readonly status: number;
  readonly phasors: readonly Phasor[];
  readonly analogs: readonly Reading[];
  readonly digitals: readonly Reading[];
}

export interface DataFrame {
  /** Milliseconds since 1970 UTC, with their fraction. */
  readonly time: number;
  /** In the order of the configuration's. */
  readonly stations: readonly StationData[];
}

export function decodeData(frame: Frame, { timeBase, stations }: Configuration): DataFrame {
  // Some PMUs round the last frame of a second up to a whole one.
  if (frame.fraction > timeBase) throw new ProtocolError("a data frame's fraction of a second is above one");
  const fields = new Fields(frame.body, "a data frame, by its configuration,");
  const data = stations.map((station) => decodeStation(fields, station, frame.timeQuality));
  fields.requireEnd();
  return { time: 1000 * frame.seconds + (1000 * frame.fraction) / timeBase, stations: data };
}

function decodeStation(fields: Fields, station: Station, frameTimeQuality: number): StationData {
  const { format } = station;
  const status = fields.uint16();
  const quality = status & STATUS.dataError ? "BAD" : status & STATUS.modified ? "SUSPECT" : "GOOD";
  const angleQuality = worstOf(quality, clockQuality(status, frameTimeQuality));

  const phasors = station.phasors.map((channel) => {
    const [magnitude, angle] = decodePhasor(fields, format, channel);
    const absent = Number.isNaN(magnitude + angle);
    return {
      magnitude: readingOf(absent ? NaN : magnitude, quality),
      angle: readingOf(absent ? NaN : angle * DEGREES_PER_RADIAN, angleQuality),
    };
  });
  // The frequency and its rate of change, which no kind of sensor reads.
  fields.skip(format & FORMAT.floatFrequency ? 8 : 4);
  const analogs = station.analogs.map(({ scale, offset }) =>
    readingOf(format & FORMAT.floatAnalogs ? fields.float() : scale * integer(fields) + offset, quality),
  );
  const words = repeat(station.digitals.length / BITS_IN_WORD, () => fields.uint16());
  const digitals = words.flatMap((word) => repeat(BITS_IN_WORD, (bit) => readingOf((word >> bit) & 1, quality)));
  return { status, phasors, analogs, digitals };
}

function decodePhasor(fields: Fields, format: number, channel: PhasorChannel): [magnitude: number, radians: number] {
  const polar = (format & FORMAT.polar) !== 0;
  if (format & FORMAT.floatPhasors)
    return polar ? [fields.float(), fields.float()] : toPolar(fields.float(), fields.float());
  const [magnitude, angle] = polar
    ? [fields.uint16(), ANGLE_UNIT * integer(fields)]
    : toPolar(integer(fields), integer(fields));
  return [channel.scale * magnitude, angle - channel.angleOffset];
}

function toPolar(real: number, imaginary: number): [number, number] {
  return [Math.hypot(real, imaginary), Math.atan2(imaginary, real)];
}

function integer(fields: Fields): number {
  const value = fields.int16();
  return value === ABSENT ? NaN : value;
}

/** A clock's error turns the angles, by 0.2° for 10 µs at 60 Hz, and leaves the magnitudes as they are. */
function clockQuality(status: number, frameTimeQuality: number): Quality {
  // The station's code n means within 10^(n - 8) s, and the frame's within 10^(n - 10) s; 0 is no complaint.
  const exponent = Math.max(((status & STATUS.timeQuality) >> 6) - 8, frameTimeQuality - 10);
  if (status & (STATUS.syncLost | STATUS.sortedByArrival) || exponent > -4) return "BAD";
  return exponent === -4 || status & STATUS.unlocked ? "SUSPECT" : "GOOD";
}
