import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { GridtruthError } from "../../grid/errors.ts";

/** Neither protocol has any authentication, so a simulation is served to this machine alone. */
export const LOOPBACK = "127.0.0.1";

export interface Listener {
  readonly port: number;
  /** Ends its connections too. */
  close(): Promise<void>;
}

/** Port 0 takes a free one. */
export async function listen(port: number, accept: (socket: Socket) => void): Promise<Listener> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on("error", () => undefined).on("close", () => sockets.delete(socket)));
    accept(socket);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error: unknown) => {
    const fault = `Cannot listen on port ${port} (${(error as Error).message}).`;
    throw new GridtruthError("CONFLICT", `${fault} Choose others with --iec104-port and --c37118-port.`);
  });
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
