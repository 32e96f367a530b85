// Saves a database of today's format in test/fixtures/databases, for later releases to prove that they can open it:
//   node --import tsx test/store/saveFormat.ts RELEASE PG_DUMP...
// where PG_DUMP is the command that runs PostgreSQL 17's pg_dump.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { startServer } from "../../src/api/startServer.ts";
import { request } from "../../src/cli/demo/remoteGrid.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import { placeMeters } from "../../src/simulation/placeMeters.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { at, badData, lasting, uniformAttack, wrongStatuses } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/syntheticGrid.ts";
import { createKey } from "../../src/store/apiKeys.ts";
import { READ_EVERYTHING } from "./savedFormat.ts";

const [release, pgDump, ...pgDumpArguments] = process.argv.slice(2);
const server = await startServer({ database: "temporary", port: 0 });
const { gridtruth } = server;
const { database } = gridtruth.services;

const { network } = await gridtruth.createGrid("saved", writeMatpower(syntheticGrid(14)));
const sensors = placeMeters(network);
await gridtruth.addSensors(
  "saved",
  sensors.map((sensor) => toSensorInput(network, sensor)),
);
const schedule = [...at(5, badData()), ...at(8, wrongStatuses()), ...lasting(40, 2, uniformAttack(0.3))];
const ticks = scenario(network, sensors, { ticks: 43, schedule, start: Date.parse("2025-03-03T00:00:00Z") });
const scans = Array.from(ticks, ({ scan }) => ({
  ...toScanInput(network, scan),
  values: [...scan.values],
  time: new Date(scan.time).toISOString(),
}));

await gridtruth.ingest("saved", scans.slice(0, 40));
await gridtruth.retireSensor("saved", sensors[0].id);
await gridtruth.updateSettings("saved", { falseAlarmRate: 0.01 });
const [flagged, last] = await gridtruth.ingest("saved", scans.slice(40, 42));
await gridtruth.acceptTick("saved", flagged.time, "Ada");
await request(server, `mutation { acknowledgeIncident(gridId: "saved", id: 1, note: "Seen.") { id } }`);
await gridtruth.startReplay("saved", { from: flagged.time, to: last.time + 1 }, {}, "Ada");
while ((await database.query("SELECT FROM replays WHERE status = 'DONE'")).rowCount === 0) await sleep(100);

// It opens nothing but this file's database.
const { key } = await createKey(database, { role: "admin", gridId: null, name: "test" });
const answer = await request(server, READ_EVERYTHING);
const dump = execFileSync(pgDump, [...pgDumpArguments, "--inserts", "--no-owner", database.url], {
  encoding: "utf8",
  maxBuffer: 1e8,
});
await server.close();

// The lines that begin with a backslash are for psql alone.
const saved = { sql: dump.replace(/^\\.*$/gm, ""), key, answer, nextScan: scans[42] };
mkdirSync("test/fixtures/databases", { recursive: true });
writeFileSync(`test/fixtures/databases/${release}.json.gz`, gzipSync(JSON.stringify(saved)));
