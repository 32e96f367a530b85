import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { ProtocolError } from "../../src/gateway/frames.ts";
import { configuration, floatData, iFrame, pmuFrame, type Row, scripted, STARTDT_CON, words } from "./wire.ts";

const NOW = Date.parse("2025-03-03T12:00:00Z");

beforeAll(() => void vi.useFakeTimers({ now: NOW }));
afterAll(() => void vi.useRealTimers());

const OUTSTATION = {
  rows: [5, 6].map((address): Row => [`s${address}`, `iec104://127.0.0.1/1/${address}`]),
  frames: [
    STARTDT_CON,
    ...[
      "64 01 0700 0100 000000 14",
      "0d 02 1400 0100 050000 0000484100 060000 0000c84200",
      "0b 82 1400 0100 050000 0a0000 0b0000",
      "64 01 0a00 0100 000000 14",
      "24 01 0300 0100 050000 0000484100 3930 3b 0b 03 03 19",
      "1f 01 0300 0100 060000 02 3930 3b 0b 03 03 19",
    ].map((asdu, sent) => iFrame(sent, asdu, 1)),
  ],
};

const PMU = {
  rows: [
    ["v", "c37118://127.0.0.1/7/A/V", "VOLTAGE_MAGNITUDE"],
    ["va", "c37118://127.0.0.1/7/A/V", "VOLTAGE_ANGLE"],
  ] as Row[],
  frames: [
    pmuFrame("CFG-2", NOW, [configuration("CFG-2", [["A", 15]])]),
    ...[-2, -1].map((second) => pmuFrame("data", NOW + 1000 * second, [floatData(0, 1000 + second)])),
    pmuFrame("CFG-3", NOW, [words(0), configuration("CFG-3", [["A", 15]])]),
    pmuFrame("data", NOW, [floatData(0)]),
  ],
};

/** The reports that the pieces give. Any error is a named breach of the protocol, and no timer outlives the socket. */
function play(rows: Row[], pieces: Buffer[]) {
  const { socket, reports } = scripted(rows);
  socket.receive(...pieces);
  const { error } = socket;
  socket.destroy();
  if (error) expect(error).toBeInstanceOf(ProtocolError);
  expect(vi.getTimerCount()).toBe(0);
  for (const { time, value, quality } of reports) {
    expect(Number.isInteger(time) && (Number.isFinite(value) || quality === "BAD")).toBe(true);
  }
  return { reports, error };
}

const changes = (length: number) =>
  fc.uniqueArray(fc.tuple(fc.nat(length - 1), fc.integer({ min: 1, max: 255 })), {
    minLength: 1,
    maxLength: 3,
    selector: ([at]) => at,
  });

function corrupted(sound: Buffer, flips: [number, number][]) {
  const copy = Buffer.from(sound);
  for (const [at, bits] of flips) copy[at] ^= bits;
  return copy;
}

describe.each([
  ["IEC 104", OUTSTATION],
  ["C37.118", PMU],
])("%s", (_, { rows, frames }) => {
  const stream = Buffer.concat(frames);
  const wholeFramesIn = (length: number) =>
    frames.filter((_, at) => Buffer.concat(frames.slice(0, at + 1)).length <= length);

  it("gives the same reports however TCP splits the stream", () => {
    const whole = play(rows, frames);
    expect(whole.reports.length).toBeGreaterThanOrEqual(6);
    expect(
      play(
        rows,
        [...stream].map((byte) => Buffer.of(byte)),
      ),
    ).toEqual(whole);
    fc.assert(
      fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
        const edges = [0, ...cuts.sort((a, b) => a - b)];
        expect(
          play(
            rows,
            edges.map((edge, at) => stream.subarray(edge, edges[at + 1])),
          ),
        ).toEqual(whole);
      }),
    );
  });

  it("gives the reports of the whole frames of a stream that is cut off, and no more", () => {
    fc.assert(
      fc.property(fc.nat(stream.length), (length) => {
        expect(play(rows, [stream.subarray(0, length)])).toEqual(play(rows, wholeFramesIn(length)));
      }),
    );
  });

  it("keeps what came before a corrupt byte, and loses at most the connection", () => {
    fc.assert(
      fc.property(changes(stream.length), (flips) => {
        const before = play(rows, wholeFramesIn(Math.min(...flips.map(([at]) => at)))).reports;
        expect(play(rows, [corrupted(stream, flips)]).reports.slice(0, before.length)).toEqual(before);
      }),
      { numRuns: 400 },
    );
  });
});

it("reports nothing from a C37.118 frame with a corrupt byte", () => {
  const [sound, data] = PMU.frames;
  fc.assert(
    fc.property(changes(data.length), ([flip]) => {
      expect(play(PMU.rows, [sound, corrupted(data, [flip])]).reports).toEqual([]);
    }),
  );
});

it.each(["CFG-2", "CFG-3"] as const)("survives a corrupt %s whose checksum is right", (type) => {
  const body = Buffer.concat([type === "CFG-3" ? words(0) : words(), configuration(type, [["A", 15]])]);
  fc.assert(
    fc.property(changes(body.length), fc.nat(4 * body.length), (flips, length) => {
      play(PMU.rows, [pmuFrame(type, NOW, [corrupted(body, flips).subarray(0, length)]), PMU.frames[1]]);
    }),
    { numRuns: 300 },
  );
});
