import type { Socket } from "node:net";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { FORMAT, NAME_BYTES } from "../c37118/configuration.ts";
import { type Phasor, STATUS } from "../c37118/data.ts";
import { COMMAND, decodeFrame, encodeFrame, frameSize, type FrameType } from "../c37118/frame.ts";
import { onFrames, ProtocolError } from "../frames.ts";

export const FRAMES_PER_SECOND = 10;

const TIME_BASE = 1_000_000;

/** About a minute of the largest stream. */
const MOST_UNREAD_BYTES = 2 ** 24;

export interface SimulatedPmu {
  readonly name: string;
  readonly phasors: readonly { readonly name: string; readonly isCurrent: boolean }[];
}

/** A C37.118 concentrator with streams that have the ID codes 1, 2, 3 and so on. Its phasors are polar floats. */
export class SimulatedConcentrator {
  private readonly streams: readonly (readonly SimulatedPmu[])[];
  /** The ID code of the stream that each socket has started. */
  private readonly receivers = new Map<Socket, number>();

  constructor(streams: readonly (readonly SimulatedPmu[])[]) {
    this.streams = streams;
  }

  accept(socket: Socket): void {
    socket.on("close", () => this.receivers.delete(socket));
    onFrames(socket, frameSize, (bytes) => {
      const { type, idCode, body } = decodeFrame(bytes);
      const pmus = idCode > 0 ? this.streams.at(idCode - 1) : undefined;
      if (type !== "command" || !pmus) return;
      const reply = (kind: FrameType, content: Buffer): void =>
        send(socket, frameAt(Date.now(), kind, idCode, content));
      const command = body.readUInt16BE();
      if (command === COMMAND.start) this.receivers.set(socket, idCode);
      if (command === COMMAND.stop) this.receivers.delete(socket);
      if (command === COMMAND.header) reply("header", Buffer.from("A grid simulated by Gridtruth"));
      if (command === COMMAND["CFG-1"]) reply("CFG-1", encodeConfiguration(pmus));
      if (command === COMMAND["CFG-2"]) reply("CFG-2", encodeConfiguration(pmus));
    });
  }

  /** `phasorsOf` gives those of each PMU of the stream with an ID code. */
  sendData(time: number, phasorsOf: (idCode: number) => readonly (readonly Phasor[])[]): void {
    for (const [socket, idCode] of this.receivers) {
      send(socket, frameAt(time, "data", idCode, Buffer.concat(phasorsOf(idCode).map(encodeData))));
    }
  }
}

function send(socket: Socket, frame: Buffer): void {
  if (socket.writableLength > MOST_UNREAD_BYTES) socket.destroy(new ProtocolError("it does not read"));
  else socket.write(frame);
}

function frameAt(time: number, type: FrameType, idCode: number, body: Buffer): Buffer {
  const [seconds, fraction] = [Math.floor(time / 1000), (time % 1000) * (TIME_BASE / 1000)];
  return encodeFrame({ type, idCode, seconds, fraction, timeQuality: 0, body });
}

function encodeConfiguration(pmus: readonly SimulatedPmu[]): Buffer {
  const stations = pmus.flatMap(({ name, phasors }, at) => [
    padded(name),
    words(at + 1, FORMAT.polar | FORMAT.floatPhasors, phasors.length, 0, 0),
    ...phasors.map((phasor) => padded(phasor.name)),
    ...phasors.map(({ isCurrent }) => Buffer.of(isCurrent ? 1 : 0, 0, 0, 1)),
    // The code for 60 Hz, and no change so far.
    words(0, 0),
  ]);
  return Buffer.concat([
    words(TIME_BASE >> 16, TIME_BASE & 0xffff, pmus.length),
    ...stations,
    words(FRAMES_PER_SECOND),
  ]);
}

function encodeData(phasors: readonly Phasor[]): Buffer {
  const isSuspect = phasors.some(
    ({ magnitude, angle }) => magnitude.quality === "SUSPECT" || angle.quality === "SUSPECT",
  );
  const numbers = phasors.flatMap(({ magnitude, angle }) => [magnitude.value, angle.value / DEGREES_PER_RADIAN]);
  const floats = Buffer.from(Float32Array.from(numbers).buffer).swap32();
  // The frequency is nominal and steady. It goes as integers, since readers differ on what a float there means.
  return Buffer.concat([words(isSuspect ? STATUS.modified : 0), floats, words(0, 0)]);
}

function padded(name: string): Buffer {
  return Buffer.from(name.padEnd(NAME_BYTES));
}

function words(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
}
