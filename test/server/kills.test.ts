import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { eventually } from "../support/client.ts";
import { installPackage } from "../support/installedPackage.ts";
import { postgresOf, scratchFolder } from "../support/processes.ts";
import { withoutPublicData } from "../support/publicData.ts";
import * as sample from "../support/sampleGrid.ts";
import { testProcess } from "../support/server.ts";

const { CONCLUSIONS, ingestMany, storedTimes } = sample;
/** Each start takes seconds, so only the full suite has many. */
const KILLS = withoutPublicData ? 5 : 20;

it(
  `keeps every acknowledged scan, once, through ${KILLS} kills, and finishes a replay through them`,
  { timeout: 280_000 },
  async () => {
    const bin = installPackage(await scratchFolder());
    const dataDir = await scratchFolder();
    const start = () => testProcess({ GRIDTRUTH_DATA_DIR: dataDir }, bin);
    const scans = sample.cleanScans(900);
    const acknowledged: { time: string }[] = [];
    let replay = "";

    let server = await start();
    await sample.register(server.client, "g");
    // A gateway sends again whatever was not acknowledged: single scans and batches of three, in turn.
    const send = async () => {
      const next = scans.slice(acknowledged.length, acknowledged.length + (acknowledged.length % 2 ? 3 : 1));
      acknowledged.push(...(await server.client.ask(ingestMany(CONCLUSIONS), { id: "g", scans: next })));
    };

    const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 120 })), KILLS);
    for (const [round, delay] of delays.entries()) {
      await send();
      if (round === KILLS - 2) {
        const period = `from: "${scans[0].time}", to: "${scans[acknowledged.length].time}"`;
        replay = (await server.client.ask(`mutation { startReplay(gridId: "g", ${period}) { id } }`)).id;
      }
      const sending = (async () => {
        for (;;) await send();
      })().catch(() => undefined);
      await sleep(delay);
      // Every fifth time the database dies too, as in a power cut but for the operating system's cache.
      const postgres = postgresOf(dataDir)!;
      server.child.kill("SIGKILL");
      if (round % 5 === 4) process.kill(postgres, "SIGKILL");
      await Promise.all([sending, server.stop()]);

      server = await start();
      const stored = await storedTimes(server.client, "g");
      expect(stored.slice(0, acknowledged.length)).toEqual(acknowledged.map(({ time }) => time));
      expect([0, acknowledged.length % 2 ? 3 : 1]).toContain(stored.length - acknowledged.length);
    }
    await send();

    const page = `ticks(first: 1000) { nodes { ${CONCLUSIONS} } }`;
    expect((await server.client.ask(`{ grid(id: "g") { ${page} } }`)).ticks.nodes).toEqual(acknowledged);
    await eventually(async () => (await server.client.ask(`{ replay(id: ${replay}) { status } }`)).status === "DONE");
    const { ticks, scanCount } = await server.client.ask(`{ replay(id: ${replay}) { scanCount ${page} } }`);
    expect(ticks.nodes).toEqual(acknowledged.slice(0, scanCount));

    await server.stop("SIGKILL");
    await eventually(() => postgresOf(dataDir) === null);
  },
);
