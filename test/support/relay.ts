import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { cleanUpLater } from "./database.ts";

/** A relay on loopback to a test's database, which can fail and be mended like a network. */
export async function relayTo(url: string) {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  let silent = false;
  const relay = createServer({ noDelay: true, allowHalfOpen: true }, (near) => {
    const far = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    for (const [one, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(one.on("error", () => undefined).on("close", () => sockets.delete(one) && other.destroy()));
      if (!silent) one.pipe(other);
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const { port } = relay.address() as AddressInfo;
  const closeAll = () => sockets.forEach((socket) => socket.destroy());

  const cut = async () => {
    relay.close();
    closeAll();
  };
  cleanUpLater(cut);
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${port}` }).href,
    /** Closes every connection, and refuses new ones. */
    cut,
    /** Passes nothing on, and closes nothing. */
    silence() {
      silent = true;
      for (const socket of sockets) socket.unpipe();
    },
    mend() {
      silent = false;
      closeAll();
      if (!relay.listening) relay.listen(port, "127.0.0.1");
    },
  };
}
