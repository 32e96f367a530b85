import type { Socket } from "node:net";
import { onFrames, ProtocolError } from "../frames.ts";
import { type Apdu, apduSize, type ControlFunction, decodeApdu, encodeApdu, SEQUENCE_MODULUS } from "./apdu.ts";

/** The protocol's windows, in frames, and its timers, in seconds, under the standard's names. */
export interface LinkParameters {
  /** The most frames that we send ahead of an acknowledgement. */
  readonly k: number;
  /** We acknowledge after this many frames… */
  readonly w: number;
  /** …or this long after the first of them. */
  readonly t2: number;
  /** To connect. */
  readonly t0: number;
  /** For the other side to acknowledge or confirm. */
  readonly t1: number;
  /** The silence after which we test the link. */
  readonly t3: number;
}

/** The standard's, but for t2: its 10 s would stall an outstation whose k is below our w. */
export const LINK_DEFAULTS: LinkParameters = { k: 12, w: 8, t0: 30, t1: 15, t2: 1, t3: 20 };

/** Several interrogations of the largest grid. More means that the other side does not keep up. */
const MOST_QUEUED_FRAMES = 100_000;

/** Either end of an IEC 104 connection: it numbers, acknowledges and times the frames. A fault destroys the socket. */
export class Link {
  private readonly socket: Socket;
  private readonly parameters: LinkParameters;
  private readonly deliver: (asdu: Buffer) => void;
  private transferring = false;
  private onStarted: (() => void) | null = null;
  private stopAsked = false;
  private nextToSend = 0;
  private nextToReceive = 0;
  private owedAcknowledgements = 0;
  private readonly queue: Buffer[] = [];
  /** Timer t1 of each frame that is sent and not acknowledged, oldest first. */
  private readonly unacknowledged: NodeJS.Timeout[] = [];
  /** Timer t1 of each confirmation that is due. */
  private readonly unconfirmed = new Map<ControlFunction, NodeJS.Timeout>();
  private acknowledgeTimer: NodeJS.Timeout | undefined;
  private readonly idleTimer: NodeJS.Timeout;

  /** A frame is acknowledged only once `deliver` has returned. */
  constructor(socket: Socket, parameters: LinkParameters, deliver: (asdu: Buffer) => void) {
    this.socket = socket;
    this.parameters = parameters;
    this.deliver = deliver;
    this.idleTimer = setTimeout(() => this.ask("TESTFR"), 1000 * parameters.t3);
    onFrames(socket, apduSize, (frame) => this.receive(decodeApdu(frame)));
    socket.on("close", () => {
      [this.idleTimer, this.acknowledgeTimer, ...this.unacknowledged, ...this.unconfirmed.values()].forEach(
        clearTimeout,
      );
    });
  }

  /** Whether the controlling station has started data transfer, and not stopped it. */
  get started(): boolean {
    return this.transferring;
  }

  /** Makes this end the controlling station. */
  start(onStarted: () => void): void {
    this.onStarted = onStarted;
    this.ask("STARTDT");
  }

  /** Waits, if need be, for room in the window. */
  send(asdu: Buffer): void {
    if (this.queue.push(asdu) > MOST_QUEUED_FRAMES) this.socket.destroy(new ProtocolError("it does not keep up"));
    this.flush();
  }

  private receive(apdu: Apdu): void {
    this.idleTimer.refresh();
    if (apdu.format === "U") this.control(apdu.control);
    else this.takeAcknowledgement(apdu.received);
    if (apdu.format === "I") this.takeInformation(apdu.sent, apdu.asdu);
    if (this.stopAsked && this.unacknowledged.length === 0) {
      this.stopAsked = false;
      this.write({ format: "U", control: "STOPDT con" });
    }
    this.flush();
  }

  private control(control: ControlFunction): void {
    const wasDue = this.unconfirmed.has(control);
    clearTimeout(this.unconfirmed.get(control));
    this.unconfirmed.delete(control);
    if (control === "TESTFR act") this.write({ format: "U", control: "TESTFR con" });
    if (control === "STARTDT con" && wasDue) {
      this.transferring = true;
      this.onStarted?.();
    }
    if (control !== "STARTDT act" && control !== "STOPDT act") return;
    if (this.onStarted) throw new ProtocolError(`it sent ${control}, which is the controlling station's to send`);
    this.transferring = control === "STARTDT act";
    this.stopAsked = !this.transferring;
    if (this.transferring) this.write({ format: "U", control: "STARTDT con" });
    else if (this.owedAcknowledgements > 0) this.acknowledge();
  }

  private takeAcknowledgement(received: number): void {
    const stillOut = (this.nextToSend - received + SEQUENCE_MODULUS) % SEQUENCE_MODULUS;
    if (stillOut > this.unacknowledged.length) {
      throw new ProtocolError(`it acknowledged up to frame ${received}, and our next is ${this.nextToSend}`);
    }
    this.unacknowledged.splice(0, this.unacknowledged.length - stillOut).forEach(clearTimeout);
  }

  private takeInformation(sent: number, asdu: Buffer): void {
    if (!this.transferring) throw new ProtocolError("it sent information before data transfer was started");
    if (sent !== this.nextToReceive) throw new ProtocolError(`frame ${sent} came where ${this.nextToReceive} was due`);
    this.deliver(asdu);
    this.nextToReceive = (sent + 1) % SEQUENCE_MODULUS;
    if (++this.owedAcknowledgements >= this.parameters.w) this.acknowledge();
    else this.acknowledgeTimer ??= setTimeout(() => this.acknowledge(), 1000 * this.parameters.t2);
  }

  private acknowledge(): void {
    this.write({ format: "S", received: this.nextToReceive });
  }

  private flush(): void {
    while (this.transferring && !this.socket.destroyed && this.unacknowledged.length < this.parameters.k) {
      const asdu = this.queue.shift();
      if (!asdu) return;
      this.write({ format: "I", sent: this.nextToSend, received: this.nextToReceive, asdu });
      this.unacknowledged.push(this.deadline(`acknowledge frame ${this.nextToSend}`));
      this.nextToSend = (this.nextToSend + 1) % SEQUENCE_MODULUS;
    }
  }

  private ask(name: "STARTDT" | "TESTFR"): void {
    if (this.unconfirmed.has(`${name} con`)) return;
    this.unconfirmed.set(`${name} con`, this.deadline(`confirm ${name}`));
    this.write({ format: "U", control: `${name} act` });
  }

  private deadline(duty: string): NodeJS.Timeout {
    const { t1 } = this.parameters;
    return setTimeout(() => this.socket.destroy(new ProtocolError(`it did not ${duty} within ${t1} s`)), 1000 * t1);
  }

  private write(apdu: Apdu): void {
    if (apdu.format !== "U") {
      clearTimeout(this.acknowledgeTimer);
      this.acknowledgeTimer = undefined;
      this.owedAcknowledgements = 0;
    }
    // Only a peer that sends and never reads can fill the buffer.
    if (this.socket.writableLength > 2 ** 24) this.socket.destroy(new ProtocolError("it does not read"));
    else this.socket.write(encodeApdu(apdu));
  }
}
