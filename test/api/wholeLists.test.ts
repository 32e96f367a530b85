import { graphql } from "graphql";
import { expect, it } from "vitest";
import { buildSchema } from "../../src/api/buildSchema.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { client } = await testServer();
const scans = sample.cleanScans(6).map((scan) => ({ ...scan, values: scan.values.with(3, null) }));
await sample.register(client, "g");
const sent = (...which: number[]) => which.map((at) => ({ scan: { values: scans[at].values } }));

it("keeps each scan's values, however its variable is used", async () => {
  const { data } = await client.send(
    `mutation ($a: SnapshotInput!, $b: SnapshotInput!, $one: [SnapshotInput!]!, $values: [Float]) {
      listed: ingestSnapshots(gridId: "g", snapshots: [$a, $b]) { ...sent }
      again: ingestSnapshots(gridId: "g", snapshots: [$b]) { ...sent }
      unlisted: ingestSnapshots(gridId: "g", snapshots: $one) { ...sent }
      inline: ingestSnapshots(gridId: "g", snapshots: { time: "${scans[3].time}", values: $values }) { ...sent }
    }
    fragment sent on Tick { scan { values } }`,
    { a: scans[0], b: scans[1], one: scans[2], values: scans[3].values },
  );
  expect(data).toEqual({ listed: sent(0, 1), again: sent(1), unlisted: sent(2), inline: sent(3) });
});

it("refuses a wrong scan in graphql's own words", async () => {
  const [schema, source, { time, values }] = [buildSchema(), sample.ingestMany(), scans[4]];
  for (const wrong of [{ values }, { time, values, more: 1 }, { time, values: [1, "2"] }, [scans[4]], null]) {
    const variableValues = { id: "g", scans: [scans[5], wrong] };
    const { errors } = await graphql({ schema, source, variableValues });
    expect((await client.refusal(source, variableValues)).message).toBe(errors![0].message);
  }
});

it("leaves out a list whose parent an error has made null, and gives the others", async () => {
  const { data, errors } = await client.send(`{ grid(id: "g") { tick {
    lost: estimate { voltageAngles buses(ids: ["none"]) { voltagePu } } kept: estimate { angles: voltageAngles } } } }`);
  expect(errors).toHaveLength(1);
  expect(data.grid.tick).toEqual({ lost: null, kept: { angles: Array(30).fill(expect.any(Number)) } });
});

it("gives a subscriber the same lists", async () => {
  const stream = await client.subscribe(`subscription { tickEstimated(gridId: "g") { scan { values } } }`);
  await client.ask(sample.ingestOne(), { id: "g", scan: scans[4] });
  await expect.poll(() => stream.events, { timeout: 60_000 }).toEqual(sent(4));
});
