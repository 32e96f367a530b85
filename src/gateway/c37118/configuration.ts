import { ProtocolError } from "../frames.ts";
import { Fields, repeat } from "./Fields.ts";

/** The bits of a station's FORMAT. */
export const FORMAT = { polar: 1, floatPhasors: 2, floatAnalogs: 4, floatFrequency: 8 };

/** Of a name in CFG-2. */
export const NAME_BYTES = 16;

export const BITS_IN_WORD = 16;

/** CFG-2 gives a phasor's scale in these volts or amperes. */
const PHASOR_SCALE_UNIT = 1e-5;

/** What a stream's data frames hold, which they do not say themselves. */
export interface Configuration {
  /** The parts into which a second is divided. */
  readonly timeBase: number;
  readonly framesPerSecond: number;
  /** One for a PMU; one for each of its PMUs for a concentrator. */
  readonly stations: readonly Station[];
}

export interface Station {
  readonly name: string;
  readonly idCode: number;
  readonly format: number;
  readonly phasors: readonly PhasorChannel[];
  readonly analogs: readonly AnalogChannel[];
  /** Sixteen for each status word, lowest bit first. */
  readonly digitals: readonly { readonly name: string }[];
}

/** `scale` and `angleOffset`, in radians, are for integers only: floats come ready. */
export interface PhasorChannel {
  readonly name: string;
  readonly isCurrent: boolean;
  readonly scale: number;
  readonly angleOffset: number;
}

/** An integer stands for `scale` times itself plus `offset`. */
export interface AnalogChannel {
  readonly name: string;
  readonly scale: number;
  readonly offset: number;
}

/** The body of a CFG-2 frame, or of all the pieces of a CFG-3 without their indexes. */
export function decodeConfiguration(type: "CFG-2" | "CFG-3", body: Buffer): Configuration {
  const fields = new Fields(body, `the configuration (${type})`);
  const timeBase = fields.uint32() & 0xffffff;
  const stations = repeat(fields.uint16(), () => decodeStation(fields, type === "CFG-3"));
  // A negative rate counts seconds a frame.
  const rate = fields.int16();
  fields.requireEnd();
  if (timeBase === 0 || rate === 0) throw new ProtocolError("the configuration has a time base or a rate of zero");
  return { timeBase, framesPerSecond: rate > 0 ? rate : -1 / rate, stations };
}

function decodeStation(fields: Fields, extended: boolean): Station {
  const readName = (): string => fields.name(extended ? undefined : NAME_BYTES);
  const [name, idCode] = [readName(), fields.uint16()];
  // The PMU's global id.
  if (extended) fields.skip(16);
  const [format, phasorCount, analogCount, wordCount] = repeat(4, () => fields.uint16());
  const [phasorNames, analogNames] = [repeat(phasorCount, readName), repeat(analogCount, readName)];
  const digitals = repeat(BITS_IN_WORD * wordCount, () => ({ name: readName() }));

  const phasors = phasorNames.map((name): PhasorChannel => {
    const unit = fields.uint32();
    return extended
      ? { name, isCurrent: (unit & 0x0800) !== 0, scale: fields.float(), angleOffset: fields.float() }
      : { name, isCurrent: unit >>> 24 === 1, scale: (unit & 0xffffff) * PHASOR_SCALE_UNIT, angleOffset: 0 };
  });
  const analogs = analogNames.map((name): AnalogChannel => {
    if (extended) return { name, scale: fields.float(), offset: fields.float() };
    // The standard leaves the meaning of CFG-2's factor to the user, who has the sensor's scale for it.
    fields.skip(4);
    return { name, scale: 1, offset: 0 };
  });
  // The status words' masks; in CFG-3 the place, class, window and delay; the nominal frequency and a change count.
  fields.skip(4 * wordCount + (extended ? 21 : 0) + 4);
  return { name, idCode, format, phasors, analogs, digitals };
}
