import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { cleanUpLater } from "./database.ts";

/** A relay on loopback to a test's database, which can fail and be mended like a network. */
export async function relayTo(url: string) {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  let state: "open" | "cut" | "silent" = "open";
  const relay = createServer({ noDelay: true, allowHalfOpen: true }, (near) => {
    // It keeps its port while cut, which any other connection on this machine might otherwise take.
    if (state === "cut") return void near.resetAndDestroy();
    const far = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    for (const [one, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(one.on("error", () => undefined).on("close", () => sockets.delete(one) && other.destroy()));
      if (state === "open") one.pipe(other);
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const { port } = relay.address() as AddressInfo;
  const closeAll = () => sockets.forEach((socket) => socket.destroy());

  const cut = async () => {
    state = "cut";
    closeAll();
  };
  cleanUpLater(() => cut().then(() => relay.close()));
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${port}` }).href,
    /** Closes every connection, and refuses new ones. */
    cut,
    /** Passes nothing on, and closes nothing. */
    silence() {
      state = "silent";
      for (const socket of sockets) socket.unpipe();
    },
    mend() {
      state = "open";
      closeAll();
    },
  };
}
