import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { sensorsCsv } from "../formats/tables/writeTables.ts";
import { missingStatusSensors, playScans, withStatuses } from "../gateway/simulated/playScans.ts";
import { SimulatedField } from "../gateway/simulated/SimulatedField.ts";
import { DEFAULT_PORTS } from "../gateway/sources.ts";
import { formatTime } from "../grid/checkTime.ts";
import type { Grid } from "../grid/grid.ts";
import { toSensorInput } from "../grid/inputs.ts";
import { labelOf } from "../grid/labels.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { Planted, SimulatedTick } from "../simulation/scenario.ts";
import { Outputs } from "./files/Outputs.ts";
import { tell } from "./files/tell.ts";
import { seconds } from "./gateway.ts";
import { stopRequest } from "./stopRequest.ts";

export interface ServeOptions {
  readonly serve?: boolean;
  readonly scanSeconds: number;
  readonly iec104Port: number;
  readonly c37118Port: number;
}

interface Options extends ServeOptions {
  readonly out: string;
  readonly sensors?: string;
  readonly quiet?: boolean;
}

export function addServeOptions(command: Command): Command {
  return command
    .optionsGroup("Playing the substations, for gridtruth gateway:")
    .option("--serve", "serve the scans on 127.0.0.1 by IEC 104 and C37.118, and write only sensors.csv")
    .option("--scan-seconds <seconds>", "how long each scan is served", seconds, 2)
    .option("--iec104-port <port>", "0 takes a free one", port, DEFAULT_PORTS.iec104)
    .option("--c37118-port <port>", "0 takes a free one", port, DEFAULT_PORTS.c37118);
}

/** Serves the ticks by the clock, until they end or the process is stopped. */
export async function serveSimulation(
  modelPath: string,
  grid: Grid,
  meters: readonly Sensor[],
  ticks: Iterable<SimulatedTick>,
  options: Options,
): Promise<void> {
  const say = (line: string): void => (options.quiet ? undefined : tell(line));
  const statuses = missingStatusSensors(grid, meters);
  const sensors = [...meters, ...statuses];
  const busIds = grid.buses.map(({ id }) => id);
  const field = await SimulatedField.open(sensors, busIds, { iec104: options.iec104Port, c37118: options.c37118Port });
  const stop = new AbortController();
  void stopRequest().then(() => stop.abort());
  try {
    const table = join(options.out, "sensors.csv");
    const rows = sensors.map((sensor, at) => ({ ...toSensorInput(grid, sensor), source: field.sources[at] }));
    await Outputs.during([modelPath, options.sensors], async (outputs) =>
      (await outputs.open(table))(sensorsCsv(rows)),
    );
    say(`Serving a scan every ${options.scanSeconds} s. With a server running, read them with:`);
    say(`  gridtruth import ${modelPath} ${table} --grid live --scan-seconds ${options.scanSeconds}`);
    say(`  gridtruth gateway ${table} --grid live`);

    const scans = (function* () {
      for (const { scan, planted } of ticks) yield { scan: withStatuses(scan, statuses), planted };
    })();
    for await (const { item, time } of playScans(field, scans, 1000 * options.scanSeconds, stop.signal)) {
      for (const fault of faultsIn(item.planted, grid, sensors)) say(`${formatTime(time)} Planted ${fault}.`);
    }
  } finally {
    await field.close();
  }
}

function faultsIn({ badSensors, wrongStatuses, attack }: Planted, grid: Grid, sensors: readonly Sensor[]): string[] {
  return [
    ...badSensors.map((sensor) => `a bad reading of sensor ${sensors[sensor].id}`),
    ...wrongStatuses.map((branch) => `a wrong status of branch ${labelOf(grid.branches, branch)}`),
    ...(attack ? ["an attack"] : []),
  ];
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError("Give a port from 0 to 65535.");
}
