import { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import { FixedOffsetZone } from "luxon";
import { Concentrator } from "../../src/gateway/c37118/Concentrator.ts";
import { encodeFrame, type Frame } from "../../src/gateway/c37118/frame.ts";
import { streamDialogue } from "../../src/gateway/c37118/streamDialogue.ts";
import { Feed } from "../../src/gateway/Feed.ts";
import { LINK_DEFAULTS } from "../../src/gateway/iec104/Link.ts";
import { outstationDialogue } from "../../src/gateway/iec104/outstationDialogue.ts";
import type { Report } from "../../src/gateway/report.ts";
import { groupSources } from "../../src/gateway/sources.ts";
import type { SensorKind } from "../../src/grid/sensor.ts";

// Frames written out byte by byte, and a socket that a test plays the far end of.

export const bytes = (hex: string) => Buffer.from(hex.replace(/\s/g, ""), "hex");

export class ScriptedSocket extends EventEmitter {
  destroyed = false;
  error: Error | undefined;
  writableLength = 0;
  readonly written: Buffer[] = [];

  get asSocket() {
    return this as unknown as Socket;
  }

  write(frame: Buffer) {
    if (!this.destroyed) this.written.push(frame);
  }

  destroy(error?: Error) {
    if (this.destroyed) return;
    Object.assign(this, { destroyed: true, error });
    this.emit("close");
  }

  receive(...pieces: Buffer[]) {
    for (const piece of pieces) if (!this.destroyed) this.emit("data", piece);
  }

  /** What was written since the last call, in hexadecimal. */
  take() {
    return this.written.splice(0).map((frame) => frame.toString("hex"));
  }
}

export const MONITOR = { link: LINK_DEFAULTS, timeZone: FixedOffsetZone.utcInstance, interrogateSeconds: 300 };

export type Row = [id: string, source: string, kind?: SensorKind];

export const sourcesOf = (rows: Row[]) =>
  groupSources(rows.map(([id, source, kind = "ACTIVE_POWER"], at) => ({ id, source, kind, place: `line ${at + 2}` })));

/** The gateway's dialogue with each source of the rows, and what they report and log. */
export function dialoguesOf(rows: Row[], options: object = {}, phasorMs = 1000) {
  const [reports, log]: [Report[], string[]] = [[], []];
  const { outstations, streams } = sourcesOf(rows);
  const feedOf = (source: any) => new Feed(source, (some) => reports.push(...some), log.push.bind(log));
  const feeds = streams.map(feedOf);
  const concentrator = new Concentrator(feeds);
  const dialogues = [
    ...outstations.map((outstation) => outstationDialogue(outstation, feedOf(outstation), { ...MONITOR, ...options })),
    ...streams.map((stream, at) => streamDialogue(stream, feeds[at], concentrator, phasorMs)),
  ];
  return { reports, log, dialogues };
}

export function scripted(rows: Row[], options: object = {}) {
  const { dialogues, ...heard } = dialoguesOf(rows, options);
  const sockets = dialogues.map(() => new ScriptedSocket());
  dialogues.forEach(({ start }, at) => start(sockets[at].asSocket));
  return { ...heard, sockets, socket: sockets[0] };
}

export const STARTDT_CON = bytes("68 04 0b 00 00 00");

export function iFrame(sent: number, asdu: Buffer | string, received = 0) {
  const content = typeof asdu === "string" ? bytes(asdu) : asdu;
  const head = Buffer.of(0x68, 4 + content.length, sent << 1, sent >> 7, received << 1, received >> 7);
  return Buffer.concat([head, content]);
}

export const words = (...values: number[]) => Buffer.from(values.flatMap((value) => [(value >> 8) & 255, value & 255]));
export const floats = (...values: number[]) => Buffer.from(Float32Array.from(values).buffer).swap32();

export function pmuFrame(type: Frame["type"], time: number, parts: Buffer[], more: Partial<Frame> = {}) {
  const [seconds, fraction] = [Math.floor(time / 1000), Math.round((time % 1000) * 1000)];
  return encodeFrame({ type, idCode: 7, seconds, fraction, timeQuality: 0, body: Buffer.concat(parts), ...more });
}

/**
 * The body of a configuration at 50 frames a second. Each station has the phasors V and I, the analog MW, and a status
 * word whose second bit is CB. Integers count 10 V and 0.5 A; in CFG-3 V is also turned back by 0.25 rad, and MW is 2x + 1.
 */
export function configuration(type: "CFG-2" | "CFG-3", stations: [name: string, format: number][]) {
  const name = (text: string) =>
    type === "CFG-2" ? Buffer.from(text.padEnd(16)) : Buffer.concat([Buffer.of(text.length), Buffer.from(text)]);
  const names = ["V", "I", "MW", "", "CB", ...Array(14).fill("")].map(name);
  const scales =
    type === "CFG-2"
      ? [bytes("000f4240 0100c350 00000001")]
      : [bytes("00000100"), floats(10, 0.25), bytes("00000900"), floats(0.5, 0, 2, 1)];
  const place = type === "CFG-3" ? [floats(52, 5, 0), Buffer.from("M"), Buffer.alloc(8)] : [];
  const blocks = stations.flatMap(([station, format], at) => [
    ...[name(station), words(100 + at), Buffer.alloc(type === "CFG-3" ? 16 : 0), words(format, 2, 1, 1)],
    ...[...names, ...scales, words(0, 0xffff), ...place, words(1, 0)],
  ]);
  return Buffer.concat([bytes("000f4240"), words(stations.length), ...blocks, words(50)]);
}

/** A station's data in the format 15, which is all floats, and polar. */
export const floatData = (status: number, volts = 1000, radians = 0.5) =>
  Buffer.concat([words(status), floats(volts, radians, 20, -0.5, 50, 0, 7.5), words(2)]);
