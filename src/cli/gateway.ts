import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { FixedOffsetZone, Info, type Zone } from "luxon";
import type { Client } from "../client/index.ts";
import { csvText } from "../formats/tables/csvText.ts";
import { readSources } from "../formats/tables/readSources.ts";
import { LINK_DEFAULTS, type LinkParameters } from "../gateway/iec104/Link.ts";
import type { MonitorOptions } from "../gateway/iec104/monitorOutstation.ts";
import { listSource } from "../gateway/listSource.ts";
import { runGateway } from "../gateway/runGateway.ts";
import { groupSources, type SourcedSensor } from "../gateway/sources.ts";
import { quoted } from "../grid/checkText.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import { list, wholeNumber } from "./files/options.ts";
import { Outputs, toStandardOutput } from "./files/Outputs.ts";
import { counted, tell, warn } from "./files/tell.ts";
import { addServerOptions, connect, type ServerOptions } from "./remote/connect.ts";
import { stopRequest } from "./stopRequest.ts";

const HELP = `
The table's source column says where each sensor is read:
  iec104://HOST:PORT/COMMON_ADDRESS/OBJECT_ADDRESS   IEC 60870-5-104
  c37118://HOST:PORT/IDCODE/STATION/CHANNEL          IEEE C37.118.2
The gateway only monitors. It runs until it is stopped, and reconnects by itself.

Exit code: 0 stopped, 1 failed, 2 bad input, such as a sensor that the grid lacks.

Examples:
  gridtruth gateway --list iec104://127.0.0.1:2404/1
  gridtruth gateway sensors.csv --grid north --url http://127.0.0.1:4000`;

/** The sources are not kept waiting longer than this for a server that says nothing. */
const CHECK_MS = 5000;

interface Options extends ServerOptions, MonitorOptions {
  readonly grid?: string;
  readonly list?: string;
  readonly store: string;
  readonly storeMegabytes: number;
  readonly phasorSeconds: number;
  readonly encoding?: string;
}

export function gatewayCommand(): Command {
  const command = new Command("gateway")
    .description("read substations by IEC 104 and C37.118, and report to a server")
    .argument("[sensors]", "a table of sensors with the columns id, kind and source")
    .option("--grid <id>", "the server's grid")
    .addOption(new Option("--list <source>", "write what a source offers, as CSV, and end").conflicts("grid"));
  const link = Object.entries(LINK_DEFAULTS).map((setting) => setting.join("="));
  return addServerOptions(command)
    .option("--store <folder>", "where reports wait for the server", join(".gridtruth", "gateway"))
    .option("--store-megabytes <size>", "beyond which the oldest reports are dropped", wholeNumber(1), 1000)
    .option("--encoding <name>", "of a table without a byte-order mark (default: UTF-8, or else Windows-1252)")
    .optionsGroup("IEC 104:")
    .addOption(
      new Option("--time-zone <zone>", "of the outstations' time tags, such as +01:00 or Europe/Berlin")
        .argParser(zone)
        .default(FixedOffsetZone.utcInstance, "UTC"),
    )
    .option("--interrogate-seconds <seconds>", "between general interrogations", seconds, 300)
    .addOption(
      new Option("--link <settings>", "windows in frames and timers in seconds")
        .argParser(linkParameters)
        .default(LINK_DEFAULTS, link.join()),
    )
    .optionsGroup("C37.118:")
    .option("--phasor-seconds <seconds>", "between the instants whose phasors are reported", seconds, 1)
    .addHelpText("after", HELP)
    .action(gateway);
}

async function gateway(path: string | undefined, options: Options): Promise<void> {
  const { grid: gridId, list: source } = options;
  if (source !== undefined && path === undefined) return writeOffers(source, options);
  if (path === undefined || gridId === undefined) {
    throw new GridtruthError("BAD_USER_INPUT", "Give a table of sensors and --grid, or else --list and a source.");
  }
  const { sources: sensors, warnings } = await readSources(path, { encoding: options.encoding });
  warn(warnings);
  if (sensors.length === 0) throw new GridtruthError("BAD_USER_INPUT", `No sensor in ${path} has a source.`);
  const sources = groupSources(sensors);
  const client = connect(options, 0);
  await checkGrid(client, gridId, sensors);

  const stop = new AbortController();
  void stopRequest().then(() => stop.abort());
  const connections = counted(sources.outstations.length + sources.streams.length, "source");
  log(
    `Reporting ${counted(sensors.length, "sensor")} of ${connections} to grid ${quoted(gridId)} at ${client.url.origin}.`,
  );
  const store = { folder: storeFolder(options.store, gridId, path), mostBytes: 1e6 * options.storeMegabytes };
  await runGateway(sources, { ...options, client, gridId, store, log }, stop.signal);
}

async function writeOffers(source: string, options: MonitorOptions): Promise<void> {
  const rows = (await listSource(source, options)).map(({ source, type, value, quality }) => [
    source,
    type,
    // No source sends more digits.
    Number.isNaN(value) ? null : Number(value.toPrecision(7)),
    quality,
  ]);
  await Outputs.during([], () => toStandardOutput(csvText([["source", "type", "value", "quality"], ...rows])));
}

/** Refuses a wrong key, grid or table at once. A server that is away, or a key that may not read, is no reason to stop. */
async function checkGrid(client: Client, gridId: string, sensors: readonly SourcedSensor[]): Promise<void> {
  const signal = AbortSignal.timeout(CHECK_MS);
  const unless = (code: string) => (error: unknown) => {
    if (signal.aborted || (error instanceof GridtruthError && [code, "OVERLOADED"].includes(error.code))) return null;
    throw error;
  };
  await client.reportReadings(gridId, [], { signal }).catch(unless("OVERLOADED"));
  const grid = await client.grid(gridId, { signal }).catch(unless("FORBIDDEN"));
  if (!grid) return;
  const kinds = new Map(grid.sensors.map(({ id, kind }) => [id, kind]));
  const faults = new Faults();
  for (const { id, kind, place } of sensors) {
    if (kinds.get(id) === kind) continue;
    faults.add(`${place}: grid ${quoted(gridId)} has no ${kind} sensor ${quoted(id)}. Add it with gridtruth import.`);
  }
  faults.throwIfAny();
}

/** One for each grid and table, so that gateways can share `--store`, and none sends its reports to another's grid. */
function storeFolder(root: string, gridId: string, table: string): string {
  const hash = createHash("sha256").update(JSON.stringify([gridId, resolve(table)]));
  return join(root, hash.digest("hex").slice(0, 16));
}

function log(line: string): void {
  tell(`${new Date().toISOString()} ${line}`);
}

export function seconds(text: string): number {
  const value = Number(text);
  if (value >= 0.01 && value <= 86_400) return value;
  throw new InvalidArgumentError("Give from 0.01 to 86400 seconds.");
}

function zone(text: string): Zone {
  const found = Info.normalizeZone(/^[+-]/.test(text) ? `UTC${text}` : text);
  if (found.isValid) return found;
  throw new InvalidArgumentError("Give a zone such as UTC, +01:00 or Europe/Berlin.");
}

function linkParameters(text: string): LinkParameters {
  const parameters = { ...LINK_DEFAULTS };
  for (const setting of list(text)) {
    const [, name, value] = /^(k|w|t[0-3])=(.+)$/.exec(setting) ?? [];
    if (!name) throw new InvalidArgumentError("Give some of k, w, t0, t1, t2 and t3, as in w=4,t3=60.");
    parameters[name as keyof LinkParameters] = name.startsWith("t") ? seconds(value) : wholeNumber(1)(value);
  }
  if (Math.max(parameters.k, parameters.w) >= 2 ** 15)
    throw new InvalidArgumentError("A window is below 32768 frames.");
  return parameters;
}
