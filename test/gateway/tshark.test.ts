import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { decodeConfiguration } from "../../src/gateway/c37118/configuration.ts";
import { decodeData } from "../../src/gateway/c37118/data.ts";
import { decodeFrame, frameSize } from "../../src/gateway/c37118/frame.ts";
import { converse, type Dialogue } from "../../src/gateway/connection.ts";
import { FrameSplitter } from "../../src/gateway/frames.ts";
import { apduSize } from "../../src/gateway/iec104/apdu.ts";
import { decodeAsdu } from "../../src/gateway/iec104/asdu.ts";
import { LINK_DEFAULTS } from "../../src/gateway/iec104/Link.ts";
import { POINT_TYPES } from "../../src/gateway/iec104/pointTypes.ts";
import { TimeTags } from "../../src/gateway/iec104/timeTag.ts";
import { SimulatedField } from "../../src/gateway/simulated/SimulatedField.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { eventually } from "../support/client.ts";
import { scratchFolder } from "../support/processes.ts";
import { bytes, configuration, dialoguesOf, floats, iFrame, MONITOR, pmuFrame, type Row, words } from "./wire.ts";

// Wireshark's dissectors read our frames, and frames that we read, so that a slip made on both sides cannot pass.

const withoutTshark = !process.env.GRIDTRUTH_REQUIRE_TSHARK && spawnSync("tshark", ["-v"]).status !== 0;

interface Packet {
  readonly fromGateway: boolean;
  readonly frame: Buffer;
}

type Conversation = [port: 2404 | 4712, packets: Packet[]];

/** A capture file of raw IPv4, with one frame in each packet. */
function captureOf(conversations: Conversation[]) {
  const records = conversations.flatMap(([port, packets], conversation) => {
    const sequence = [1, 1];
    return packets.flatMap(({ fromGateway, frame }) => {
      const [side, ports] = [Number(fromGateway), [port, 50_000 + conversation]];
      const ip = Buffer.concat([words(0x4500, 40 + frame.length), bytes("0000 0000 4006 0000 7f000001 7f000001")]);
      const tcp = words(ports[side], ports[1 - side], 0, sequence[side], 0, sequence[1 - side], 0x5018, 0xffff, 0, 0);
      sequence[side] += frame.length;
      return [words(0, 0, 0, 0, 0, 40 + frame.length, 0, 40 + frame.length), ip, tcp, frame];
    });
  });
  return Buffer.concat([bytes("a1b2c3d4 0002 0004 00000000 00000000 00040000 000000e4"), ...records]);
}

/** What tshark says of each packet of each conversation. */
async function dissect(conversations: Conversation[]) {
  const path = join(await scratchFolder(), "frames.pcap");
  writeFileSync(path, captureOf(conversations));
  const text = execFileSync("tshark", ["-n", "-r", path, "-O", "iec60870_104,iec60870_asdu,synphasor"], {
    env: { ...process.env, TZ: "UTC", LC_ALL: "C.UTF-8" },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    maxBuffer: 1e8,
  });
  const packets = text.split(/^Frame \d+:.*$/m).slice(1);
  return conversations.map(([, { length }]) => packets.splice(0, length));
}

/** Holds a dialogue over a real socket, and notes every frame. */
function record(dialogue: Dialogue, sizeOf: typeof apduSize, signal: AbortSignal) {
  const packets: Packet[] = [];
  const splitter = new FrameSplitter(sizeOf);
  const start: Dialogue["start"] = (socket) => {
    const write = socket.write.bind(socket);
    socket.write = (frame: Buffer) => packets.push({ fromGateway: true, frame }) > 0 && write(frame);
    socket.on("data", (piece) =>
      [...splitter.take(piece)].forEach((frame) => packets.push({ fromGateway: false, frame })),
    );
    dialogue.start(socket);
  };
  void converse({ ...dialogue, start }, signal);
  return packets;
}

const KINDS = ["ACTIVE_POWER", "BREAKER_STATUS", "TAP_POSITION", "VOLTAGE_MAGNITUDE", "VOLTAGE_ANGLE"] as const;
const CHANGED = Date.parse("2025-03-03T14:05:06.789Z");

/** The gateway reads a simulated field, which changes once, until the link has been tested. */
async function ourConversations(): Promise<Conversation[]> {
  const sensors = KINDS.map((kind): Sensor => ({ id: kind, kind, bus: 0, branch: null, stdDev: 1, scale: 1 }));
  const field = await SimulatedField.open(sensors, ["4"], { iec104: 0, c37118: 0 });
  field.update({ time: CHANGED, values: Float64Array.of(12.5, 1, -3, 230_000, -30) });
  const rows = KINDS.map((kind, at): Row => [kind, field.sources[at], kind]);
  const { dialogues, reports } = dialoguesOf(rows, { link: { ...LINK_DEFAULTS, w: 2, t3: 0.2 } }, 100);
  const stop = new AbortController();
  const [iec104, c37118] = [apduSize, frameSize].map((sizeOf, at) => record(dialogues[at], sizeOf, stop.signal));
  await eventually(() => new Set(reports.map(({ sensor }) => sensor)).size === KINDS.length);
  field.update({ time: CHANGED, values: Float64Array.of(-7.25, 0, 4, 230_000, -30), suspect: [0] });
  await eventually(() => reports.some(({ value }) => value === 4) && iec104.at(-1)!.frame[2] === 0x83);
  stop.abort();
  await field.close();
  return [
    [2404, iec104],
    [4712, c37118],
  ];
}

const randomBytes = (length: number, count: number) =>
  fc.sample(fc.noBias(fc.uint8Array({ minLength: length, maxLength: length })), count).map((some) => Buffer.from(some));

/** Random values and flags of every type of point. */
const asdus = [...POINT_TYPES].flatMap(([typeId, { type, tagBytes }]) =>
  randomBytes(type.bytes, 6).map((element) => {
    const tag = bytes("851a 05 0e 23 03 19").subarray(0, tagBytes);
    return Buffer.concat([Buffer.of(typeId), bytes("01 0300 3412 563412"), element, tag]);
  }),
);

/** A stream of every number format under each kind of configuration. */
const streams = (["CFG-2", "CFG-3"] as const).flatMap((type) =>
  randomBytes(8, 16).map((integers, format) => {
    const body = configuration(type, [["A", format]]);
    const phasors = format & 2 ? floats(230.5 + format, -1.25, 17, 2.5) : integers;
    const [frequency, analog] = [format & 8 ? floats(50, 0) : words(0, 0), format & 4 ? floats(-7.5) : words(-format)];
    const data = pmuFrame("data", CHANGED, [words(0), phasors, frequency, analog, words(2)]);
    return { type, body, data, frames: [pmuFrame(type, CHANGED, [type === "CFG-3" ? words(0) : words(), body]), data] };
  }),
);

describe.skipIf(withoutTshark)("tshark", () => {
  let ours: Conversation[];
  let said: string[][];
  const sentBy = (conversation: number, gateway: boolean) =>
    said[conversation].filter((_, at) => ours[conversation][1][at].fromGateway === gateway).join("");
  const incoming = (frames: Buffer[]) => frames.map((frame) => ({ fromGateway: false, frame }));

  beforeAll(async () => {
    ours = await ourConversations();
    said = await dissect([
      ...ours,
      [2404, incoming(asdus.map((asdu, sent) => iFrame(sent, asdu)))],
      ...streams.map(({ frames }): Conversation => [4712, incoming(frames)]),
    ]);
  });

  it("knows every frame that we send, and finds no fault in any", () => {
    for (const packet of said[0]) expect(packet).toContain("IEC 60870-5-104");
    for (const packet of said[1]) expect(packet).toContain("Checksum Status: Good");
    expect(said.slice(0, 2).join()).not.toMatch(/Malformed|Expert Info|<ERR/);
  });

  it("sees the gateway start, interrogate, acknowledge and test an IEC 104 link, and ask nothing else", () => {
    const text = sentBy(0, true);
    expect(text).toMatch(/STARTDT act[^]*CauseTx: Act \(6\)[^]*QOI: Station interrogation[^]*Type: S[^]*TESTFR act/);
    expect(text.match(/TypeId: \w+/g)).toEqual(["TypeId: C_IC_NA_1"]);
  });

  it("reads the simulated outstation's values, qualities and times", () => {
    const expected = [
      ...["STARTDT con", "CauseTx: ActCon", "M_ME_NC_1", "Value: 12.5", "DPI: ON", "Value: -3", "CauseTx: ActTerm"],
      ...["M_ME_TF_1", "CauseTx: Spont", "Value: -7.25", "NT: Not Topical", "Mar  3, 2025 14:05:06.789"],
      ...["M_DP_TB_1", "DPI: OFF", "M_ST_TB_1", "Value: 4"],
    ];
    expect(sentBy(0, false)).toMatch(new RegExp(expected.join("[^]*")));
  });

  it("reads the gateway's C37.118 commands, and the simulated concentrator's configuration and phasor", () => {
    expect(sentBy(1, true)).toMatch(/send CFG-2 frame[^]*data transmission on/);
    expect(sentBy(1, false)).toMatch(/"BUS-4 *"[^]*10 frame\(s\) per second[^]*"V1 *", 230000.000V ∠-30.000°/);
  });

  it("agrees with us on the value and the quality of every type of point", () => {
    asdus.forEach((asdu, at) => {
      const text = said[2][at];
      const { commonAddress, points } = decodeAsdu(asdu, new TimeTags(MONITOR.timeZone));
      const [{ address, type, value, quality, time }] = points;
      expect(text).toContain(`Addr: ${commonAddress}\n`);
      expect(text).toContain(`IOA: ${address}\n`);
      expect(time).toBe(text.includes("Mar  3, 2025 14:05:06.789") ? CHANGED : null);
      const state = /[SD]PI: (\w+)/.exec(text)?.[1].toUpperCase();
      const theirs = state ? ["OFF", "ON"].indexOf(state) : Number(/Value: (\S+)/.exec(text)![1]);
      const isBad = /IV: Invalid|OV: Overflow/.test(text) || state === "INDETERMINATE" || !Number.isFinite(theirs);
      const isSuspect = /BL: Blocked|SB: Substituted|NT: Not Topical|T: Transient/.test(text);
      expect(quality, text).toBe(isBad ? "BAD" : isSuspect ? "SUSPECT" : "GOOD");
      if (!Number.isNaN(value)) expect(Math.abs(value - theirs), type.name).toBeLessThanOrEqual(1e-5 * Math.abs(value));
    });
  });

  it("agrees with us on phasors and analogs in every number format", () => {
    streams.forEach(({ type, body, data }, at) => {
      const text = said[3 + at][1];
      const [{ phasors, analogs }] = decodeData(decodeFrame(data), decodeConfiguration(type, body)).stations;
      const theirs = [...text.matchAll(/Phasor #.*, +(\S+)[VA] ∠ *(\S+)°/g)].flatMap((match) => match.slice(1));
      theirs.push(/Analog value #.*", (\S+)/.exec(text)![1]);
      const values = [...phasors.flatMap(({ magnitude, angle }) => [magnitude, angle]), ...analogs];
      expect(theirs.map(Number), text).toEqual(values.map(({ value }) => expect.closeTo(value, 2)));
    });
  });
});
