import type { Socket } from "node:net";
import { onFrames, ProtocolError } from "../frames.ts";
import { type Configuration, decodeConfiguration } from "./configuration.ts";
import { type DataFrame, decodeData, STATUS } from "./data.ts";
import { Fields } from "./Fields.ts";
import { decodeFrame, encodeCommand, type Frame, frameSize } from "./frame.ts";

/** A stream is lost after this long, or after three frames' time if that is longer. */
const SILENCE_SECONDS = 5;

/** The index of the last piece of a CFG-3. One that comes whole has 0, and the others count from 1. */
const LAST_PIECE = 0xffff;

/** 16 MB, which is far more than any concentrator's. */
const MOST_PIECES = 256;

export interface StreamListener {
  onConfiguration(configuration: Configuration): void;
  onData(data: DataFrame): void;
}

/** Asks a PMU or a concentrator for its configuration, and then for its data. */
export function readStream(
  socket: Socket,
  idCode: number,
  listener: StreamListener,
  silenceSeconds: number = SILENCE_SECONDS,
): void {
  let configuration: Configuration | null = null;
  let pieces: Buffer[] = [];
  let started = false;
  /** The change bit of each station, as last seen. */
  let changeBits: string | null = null;
  let timer: NodeJS.Timeout | undefined;

  function after(seconds: number, act: () => void): void {
    clearTimeout(timer);
    timer = setTimeout(act, 1000 * seconds);
  }

  const fail = (reason: string): void => void socket.destroy(new ProtocolError(reason));

  /** Every device has CFG-2, unless its configuration is too large for one frame. */
  function askForConfiguration(): void {
    configuration = null;
    socket.write(encodeCommand(idCode, "CFG-2"));
    after(silenceSeconds / 2, () => {
      socket.write(encodeCommand(idCode, "CFG-3"));
      after(silenceSeconds, () => fail(`it sent no configuration; check that its ID code is ${idCode}`));
    });
  }

  function configure(given: Configuration): void {
    configuration = given;
    listener.onConfiguration(given);
    if (!started) socket.write(encodeCommand(idCode, "start"));
    started = true;
    const seconds = Math.max(silenceSeconds, 3 / given.framesPerSecond);
    after(seconds, () => fail(`it sent no data for ${seconds} s`));
  }

  function takePiece(body: Buffer): void {
    const index = new Fields(body, "a CFG-3 frame").uint16();
    if (index <= 1) pieces = [];
    else if ((index !== LAST_PIECE && index !== pieces.length + 1) || pieces.length >= MOST_PIECES) {
      throw new ProtocolError(`piece ${index} of a CFG-3 came after ${pieces.length} others`);
    }
    pieces.push(body.subarray(2));
    if (index === 0 || index === LAST_PIECE) configure(decodeConfiguration("CFG-3", Buffer.concat(pieces.splice(0))));
  }

  function takeData(frame: Frame, current: Configuration): void {
    const data = decodeData(frame, current);
    // Devices differ on whether the change comes as the bit rises or as it falls, so both renew the configuration.
    const bits = data.stations.flatMap(({ status }, at) => (status & STATUS.configurationChange ? [at] : [])).join();
    const changed = changeBits !== null && bits !== changeBits;
    changeBits = bits;
    if (changed) {
      askForConfiguration();
      return;
    }
    timer?.refresh();
    listener.onData(data);
  }

  onFrames(socket, frameSize, (bytes) => {
    const frame = decodeFrame(bytes);
    if (frame.idCode !== idCode) throw new ProtocolError(`its ID code is ${frame.idCode}, not ${idCode}`);
    if (frame.type === "CFG-2") configure(decodeConfiguration(frame.type, frame.body));
    if (frame.type === "CFG-3") takePiece(frame.body);
    if (frame.type === "data" && configuration) takeData(frame, configuration);
  });
  socket.on("close", () => clearTimeout(timer));
  askForConfiguration();
}
