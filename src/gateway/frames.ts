import type { Socket } from "node:net";

/** The other side has broken the protocol. Nothing that follows on the connection can be trusted. */
export class ProtocolError extends Error {}

/** The size of the frame at the start of `bytes`, or null until enough of it has come to tell. */
export type FrameSize = (bytes: Buffer) => number | null;

/** Puts frames together from the pieces into which TCP has cut them. */
export class FrameSplitter {
  private readonly sizeOf: FrameSize;
  private pending: Buffer = Buffer.alloc(0);

  constructor(sizeOf: FrameSize) {
    this.sizeOf = sizeOf;
  }

  *take(piece: Buffer): Generator<Buffer> {
    this.pending = this.pending.length === 0 ? piece : Buffer.concat([this.pending, piece]);
    for (;;) {
      const size = this.sizeOf(this.pending);
      if (size === null || size > this.pending.length) return;
      const frame = this.pending.subarray(0, size);
      this.pending = this.pending.subarray(size);
      yield frame;
    }
  }
}

/** Hands over each whole frame. Whatever goes wrong with one ends this connection, and no more. */
export function onFrames(socket: Socket, sizeOf: FrameSize, receive: (frame: Buffer) => void): void {
  const splitter = new FrameSplitter(sizeOf);
  socket.on("data", (piece: Buffer) => {
    try {
      for (const frame of splitter.take(piece)) if (!socket.destroyed) receive(frame);
    } catch (error) {
      socket.destroy(error as Error);
    }
  });
}

export function hex(byte: number): string {
  return `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}
