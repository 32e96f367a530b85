// Saves this release's database and GraphQL schema in test/fixtures, for later releases to prove that they keep both:
//   node --import tsx test/store/saveFormat.ts [PG_DUMP...]
// where PG_DUMP is the command that runs PostgreSQL 17's pg_dump, if that is not the one on the path.
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { startServer } from "../../src/api/startServer.ts";
import { request } from "../../src/cli/demo/remoteGrid.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import { isAnalog } from "../../src/grid/sensor.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { at, badData, lasting, uniformAttack, wrongStatuses } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { createKey } from "../../src/store/apiKeys.ts";
import { READ_TODAYS } from "./savedFormat.ts";

const [pgDump = "pg_dump", ...pgDumpArguments] = process.argv.slice(2);
const { version: release } = JSON.parse(readFileSync("package.json", "utf8"));
const server = await startServer({ database: "temporary", port: 0 });
const { gridtruth } = server;
const { database } = gridtruth.services;

const { network } = await gridtruth.createGrid("saved", writeMatpower(syntheticGrid(14)));
const positions = controlRoomMeters(network).filter(({ kind }) => !isAnalog(kind));
const sensors = [...placeMeters(network), ...positions];
await gridtruth.addSensors(
  "saved",
  sensors.map((sensor) => toSensorInput(network, sensor)),
);
const schedule = [...at(5, badData()), ...at(8, wrongStatuses()), ...lasting(40, 2, uniformAttack(0.3))];
const ticks = scenario(network, sensors, {
  ticks: 43,
  schedule,
  flaws: ["taps", "banks"],
  start: Date.parse("2025-03-03T00:00:00Z"),
});
const reversed = sensors.findIndex(({ kind, branch }) => kind === "ACTIVE_POWER" && branch !== null);
const scans = Array.from(ticks, ({ scan }) => ({
  ...toScanInput(network, scan),
  values: [...scan.values].with(reversed, -scan.values[reversed]),
  time: new Date(scan.time).toISOString(),
}));

await gridtruth.ingest("saved", [{ ...scans[0], suspect: [sensors[1].id] }, ...scans.slice(1, 40)]);
const branches = network.branches.with(0, {
  ...network.branches[0],
  rating: { quantity: "POWER", from: 0.1, to: 0.1 },
});
await gridtruth.reviseGrid("saved", writeMatpower({ ...network, branches }), Date.parse(scans[41].time));
await gridtruth.updateSensors("saved", [{ id: sensors[1].id, stdDev: 2 * sensors[1].stdDev, secured: true }]);
await gridtruth.reportReadings("saved", [{ sensor: sensors[2].id, time: scans[42].time, value: scans[42].values[2] }]);
await gridtruth.retireSensor("saved", sensors[0].id);
await gridtruth.updateSettings("saved", { falseAlarmRate: 0.01 });
const [flagged, last] = await gridtruth.ingest("saved", scans.slice(40, 42));
await gridtruth.acceptTick("saved", flagged.time, "Ada");
await request(server, `mutation { acknowledgeIncident(gridId: "saved", id: 1, note: "Seen.") { id } }`);
await gridtruth.startReplay("saved", { from: flagged.time, to: last.time + 1 }, {}, "Ada", "CURRENT");
while ((await database.query("SELECT FROM replays WHERE status = 'DONE'")).rowCount === 0) await sleep(100);

// It opens nothing but this file's database.
const { key } = await createKey(database, { role: "admin", gridId: null, name: "test" });
const answer = await request(server, READ_TODAYS);
const dump = execFileSync(pgDump, [...pgDumpArguments, "--inserts", "--no-owner", database.url], {
  encoding: "utf8",
  maxBuffer: 1e8,
});
await server.close();

// The lines that begin with a backslash are for psql alone.
const saved = { sql: dump.replace(/^\\.*$/gm, ""), key, query: READ_TODAYS, answer, nextScan: scans[42] };
writeFileSync(`test/fixtures/databases/${release}.json.gz`, gzipSync(JSON.stringify(saved)));
copyFileSync("schema.graphql", `test/fixtures/schemas/${release}.graphql`);
