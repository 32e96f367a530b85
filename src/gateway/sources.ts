import { quoted } from "../grid/checkText.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import type { SensorKind } from "../grid/sensor.ts";
import type { Endpoint } from "./connection.ts";

export const DEFAULT_PORTS = { iec104: 2404, c37118: 4712 };

const FORMS = {
  iec104: "iec104://HOST:PORT/COMMON_ADDRESS/OBJECT_ADDRESS",
  c37118: "c37118://HOST:PORT/IDCODE/STATION/CHANNEL",
};

export type Protocol = keyof typeof FORMS;

/** A source's address, taken apart. */
export interface Address extends Endpoint {
  readonly protocol: Protocol;
  /** Such as `iec104://rtu7:2404`. */
  readonly origin: string;
  readonly path: readonly string[];
}

/** A row of the sensor table. */
export interface SourcedSensor {
  readonly id: string;
  readonly kind: SensorKind;
  readonly source: string;
  /** Such as "sensors.csv line 14". */
  readonly place: string;
}

export interface PointSensor {
  readonly id: string;
  readonly commonAddress: number;
  readonly objectAddress: number;
}

export interface ChannelSensor {
  readonly id: string;
  readonly kind: SensorKind;
  readonly station: string;
  readonly channel: string;
}

interface Device<Sensor> {
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly sensors: Sensor[];
}

export type Outstation = Device<PointSensor>;
export type Stream = Device<ChannelSensor> & { readonly idCode: number };

/** One of each is one connection. */
export interface Sources {
  readonly outstations: readonly Outstation[];
  readonly streams: readonly Stream[];
}

/** Gathers sensors by the connection that brings them. All the faults of their sources are thrown together. */
export function groupSources(sensors: readonly SourcedSensor[]): Sources {
  const outstations = new Map<string, Outstation>();
  const streams = new Map<string, Stream>();
  const faults = new Faults();
  const ids = new Set<string>();
  for (const { id, kind, source, place } of sensors) {
    try {
      if (ids.has(id)) throw wrong("An earlier row has that id.");
      ids.add(id);
      const { protocol, origin, host, port, path } = parseAddress(source);
      if (path.length !== (protocol === "iec104" ? 2 : 3)) throw wrong(`Write it as ${FORMS[protocol]}.`);
      if (protocol === "iec104") {
        const outstation = outstations.get(origin) ?? { name: origin, endpoint: { host, port }, sensors: [] };
        const commonAddress = numberIn(path[0], "common address", 1, 0xfffe);
        outstation.sensors.push({ id, commonAddress, objectAddress: numberIn(path[1], "object address", 0, 0xffffff) });
        outstations.set(origin, outstation);
      } else {
        const idCode = numberIn(path[0], "ID code", 0, 0xffff);
        const name = `${origin}/${idCode}`;
        const stream = streams.get(name) ?? { name, endpoint: { host, port }, idCode, sensors: [] };
        stream.sensors.push({ id, kind, station: path[1], channel: path[2] });
        streams.set(name, stream);
      }
    } catch (error) {
      if (!(error instanceof GridtruthError)) throw error;
      faults.add(`${place}: sensor ${quoted(id)} has the source ${quoted(source)}. ${error.message}`);
    }
  }
  faults.throwIfAny();
  return { outstations: [...outstations.values()], streams: [...streams.values()] };
}

/** The path is not read as a URL's, since a channel's name may well hold a space, a `#` or a `?`. */
export function parseAddress(text: string): Address {
  const [, scheme = "", authority = "", rest = ""] = /^(\w+):\/\/([^/@?#]+)(?:\/(.*))?$/s.exec(text.trim()) ?? [];
  const protocol = scheme.toLowerCase();
  if (protocol !== "iec104" && protocol !== "c37118") throw wrong(`Write it as ${FORMS.iec104} or ${FORMS.c37118}.`);
  const url = URL.canParse(`tcp://${authority}`) ? new URL(`tcp://${authority.toLowerCase()}`) : null;
  if (!url || url.port === "0") throw wrong(`Its host or port is not valid. Write it as ${FORMS[protocol]}.`);
  const port = Number(url.port || DEFAULT_PORTS[protocol]);
  const path = rest.split("/").filter((part) => part !== "");
  const host = url.hostname.replace(/^\[|\]$/g, "");
  return { protocol, origin: `${protocol}://${url.hostname}:${port}`, host, port, path: path.map(unescaped) };
}

/** The inverse of `parseAddress`. */
export function addressOf(origin: string, ...path: readonly (string | number)[]): string {
  return [origin, ...path.map((part) => encodeURIComponent(part))].join("/");
}

export function numberIn(text: string, what: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw wrong(`The ${what} must be a whole number from ${least} to ${most}.`);
}

function unescaped(part: string): string {
  try {
    return decodeURIComponent(part).trim();
  } catch {
    throw wrong("Write a percent sign in a name as %25.");
  }
}

function wrong(message: string): GridtruthError {
  return new GridtruthError("BAD_USER_INPUT", message);
}
