import type { Socket } from "node:net";
import { GridtruthError } from "../grid/errors.ts";
import { Channels } from "./c37118/channels.ts";
import { readStream } from "./c37118/readStream.ts";
import { CONNECT_SECONDS } from "./c37118/streamDialogue.ts";
import { converse } from "./connection.ts";
import { BROADCAST } from "./iec104/asdu.ts";
import { type MonitorOptions, monitorOutstation } from "./iec104/monitorOutstation.ts";
import type { Reading } from "./report.ts";
import { type Address, addressOf, numberIn, parseAddress } from "./sources.ts";

/** After one station has answered, others and cyclic values may still come. */
const LINGER_MS = 1000;

/** Something that a source offers, and what it reads now. */
export interface Offer extends Reading {
  /** For the sensor table's `source` column. */
  readonly source: string;
  readonly type: string;
}

type Finish = (offers: Offer[]) => void;

/** Asks `iec104://HOST:PORT[/COMMON_ADDRESS]` or `c37118://HOST:PORT/IDCODE` for all that it has. */
export async function listSource(text: string, options: MonitorOptions): Promise<Offer[]> {
  const address = parseAddress(text);
  const { protocol, host, port, path } = address;
  if (path.length > 1 || (protocol === "c37118" && path.length === 0)) {
    const forms = "iec104://HOST:PORT, iec104://HOST:PORT/COMMON_ADDRESS or c37118://HOST:PORT/IDCODE";
    throw new GridtruthError("BAD_USER_INPUT", `Name the source to list as ${forms}.`);
  }
  const station = numberIn(
    path.at(0) ?? `${BROADCAST}`,
    protocol === "iec104" ? "common address" : "ID code",
    0,
    0xffff,
  );
  const done = new AbortController();
  const offers: Offer[] = [];
  const finish: Finish = (found) => {
    if (!done.signal.aborted) for (const offer of found) offers.push(offer);
    done.abort();
  };
  const start = (socket: Socket): void =>
    protocol === "iec104"
      ? listPoints(socket, address, station, options, finish)
      : listChannels(socket, address, station, finish);
  const reason = await converse({ endpoint: { host, port }, connectSeconds: CONNECT_SECONDS, start }, done.signal);
  if (!done.signal.aborted) throw new GridtruthError("OVERLOADED", `Cannot read ${address.origin}: ${reason}.`);
  return offers;
}

function listPoints(
  socket: Socket,
  { origin }: Address,
  station: number,
  options: MonitorOptions,
  finish: Finish,
): void {
  const offers = new Map<string, Offer>();
  const cure =
    station === BROADCAST
      ? `; name its common address, as in ${origin}/1`
      : `; check that ${station} is its common address`;
  const end = (): void => {
    if (offers.size > 0) finish([...offers.values()]);
    else socket.destroy(new Error(`it offers no points${cure}`));
  };
  // Not every outstation says when its answer is complete.
  let quiet = setTimeout(end, 1000 * options.link.t1);
  socket.on("close", () => clearTimeout(quiet));
  monitorOutstation(socket, [station], options, {
    onPoints({ commonAddress, points }) {
      for (const { address, type, value, quality } of points) {
        const source = addressOf(origin, commonAddress, address);
        if (!offers.has(source)) quiet.refresh();
        offers.set(source, { source, type: type.name, value, quality });
      }
    },
    onInterrogated() {
      clearTimeout(quiet);
      quiet = setTimeout(end, LINGER_MS);
    },
    onRefused: (_, cause) => socket.destroy(new Error(`it refused the interrogation (cause ${cause})${cure}`)),
  });
}

function listChannels(socket: Socket, { origin }: Address, idCode: number, finish: Finish): void {
  let channels: ReturnType<Channels["list"]> = [];
  readStream(socket, idCode, {
    onConfiguration: (configuration) => (channels = new Channels(configuration).list()),
    onData({ stations }) {
      const offers = channels.flatMap(({ channel: { station, group, index, isCurrent }, stationName, channelName }) => {
        const source = addressOf(origin, idCode, stationName, channelName);
        if (group !== "phasors") return [{ source, type: group.slice(0, -1), ...stations[station][group][index] }];
        const { magnitude, angle } = stations[station].phasors[index];
        const quantity = isCurrent ? "current" : "voltage";
        return [
          { source, type: `${quantity} magnitude`, ...magnitude },
          { source, type: `${quantity} angle`, ...angle },
        ];
      });
      finish(offers);
    },
  });
}
