import { IncomingMessage } from "node:http";

const asked = new WeakSet<IncomingMessage>();

/**
 * A request for which only `Upgrade: websocket` counts as an upgrade. Java's client offers `h2c` with every call, and
 * Node 20 hands any such request, without its body, to whoever listens for upgrades, unless this property says no.
 */
export class WebSocketOnlyUpgrade extends IncomingMessage {
  get upgrade(): boolean {
    return asked.has(this) && (this.method === "CONNECT" || this.headers.upgrade?.toLowerCase() === "websocket");
  }

  set upgrade(wanted: boolean | null) {
    if (wanted) asked.add(this);
    else asked.delete(this);
  }
}
