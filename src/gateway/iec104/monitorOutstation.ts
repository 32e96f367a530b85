import type { Socket } from "node:net";
import type { Zone } from "luxon";
import { type Asdu, CAUSE, decodeAsdu, encodeInterrogation, END_OF_INITIALISATION, INTERROGATION } from "./asdu.ts";
import { Link, type LinkParameters } from "./Link.ts";
import { TimeTags } from "./timeTag.ts";

export interface MonitorOptions {
  readonly link: LinkParameters;
  /** Of the outstations' time tags. */
  readonly timeZone: Zone;
  /** A value that does not change is not sent again unless it is asked for, and would grow too old on the server. */
  readonly interrogateSeconds: number;
}

export interface OutstationListener {
  onPoints(asdu: Asdu): void;
  /** A station has sent all its points. */
  onInterrogated(commonAddress: number): void;
  onRefused(commonAddress: number, cause: number): void;
}

/**
 * The controlling station's side of a connection. This is all that the gateway ever says to an outstation, and its
 * only request is the general interrogation.
 */
export function monitorOutstation(
  socket: Socket,
  commonAddresses: readonly number[],
  options: MonitorOptions,
  listener: OutstationListener,
): void {
  const tags = new TimeTags(options.timeZone);
  const interrogate = (): void => commonAddresses.forEach((address) => link.send(encodeInterrogation(address)));

  const link = new Link(socket, options.link, (bytes) => {
    const asdu = decodeAsdu(bytes, tags);
    const { typeId, cause, commonAddress } = asdu;
    // What is sent under test is not the state of the grid.
    if (asdu.test) return;
    if (typeId === END_OF_INITIALISATION) interrogate();
    else if (typeId !== INTERROGATION) listener.onPoints(asdu);
    else if (asdu.negative || cause >= CAUSE.unknownType) listener.onRefused(commonAddress, cause);
    else if (cause === CAUSE.termination) listener.onInterrogated(commonAddress);
  });

  link.start(() => {
    interrogate();
    const again = setInterval(interrogate, 1000 * options.interrogateSeconds);
    socket.on("close", () => clearInterval(again));
  });
}
