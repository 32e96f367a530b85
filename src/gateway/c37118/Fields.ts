import { ProtocolError } from "../frames.ts";

/** Reads a frame's body from front to back, in network byte order. */
export class Fields {
  private readonly body: Buffer;
  private readonly what: string;
  private at = 0;

  /** `what` names the frame in errors. */
  constructor(body: Buffer, what: string) {
    this.body = body;
    this.what = what;
  }

  uint16(): number {
    return this.body.readUInt16BE(this.skip(2));
  }

  int16(): number {
    return this.body.readInt16BE(this.skip(2));
  }

  uint32(): number {
    return this.body.readUInt32BE(this.skip(4));
  }

  float(): number {
    return this.body.readFloatBE(this.skip(4));
  }

  /** Without its padding. With no `size` given, its first byte holds one. */
  name(size: number = this.body[this.skip(1)]): string {
    const start = this.skip(size);
    return this.body
      .toString("utf8", start, start + size)
      .split("\0")[0]
      .trim();
  }

  /** Returns where the skipped bytes start. */
  skip(size: number): number {
    if (this.at + size > this.body.length) throw new ProtocolError(`${this.what} ends too soon`);
    this.at += size;
    return this.at - size;
  }

  requireEnd(): void {
    if (this.at < this.body.length)
      throw new ProtocolError(`${this.what} is ${this.body.length - this.at} bytes too long`);
  }
}

export function repeat<Item>(count: number, read: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => read(index));
}
