import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { beforeAll, describe, expect, it } from "vitest";
import { Client, type Schema } from "../../src/client/index.ts";
import { eventually } from "../support/client.ts";
import { cleanUpLater } from "../support/database.ts";
import { relayTo } from "../support/relay.ts";
import { cleanScans, model, sensorInputs, simulate } from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

async function all<Item>(items: AsyncIterable<Item>) {
  const found: Item[] = [];
  for await (const item of items) found.push(item);
  return found;
}

describe("with a server", () => {
  let url: string;
  beforeAll(async () => {
    url = (await testServer()).url;
  });

  async function register(client: Client, id: string) {
    await client.createGrid(id, model);
    return client.addSensors(id, sensorInputs as Schema.SensorInput[]);
  }

  it("sends scans and reports, and pages through their ticks", async () => {
    const client = new Client({ url });
    const grid = await register(client, "g");
    expect([await client.grid("g"), await client.grid("other")]).toEqual([grid, null]);
    const scans = simulate({ ticks: 5, switching: false }).map(({ input }) => input);
    const { time, values } = scans[4];
    await client.ingestSnapshots("g", scans.slice(0, 4));
    const reports = grid.sensors.map(({ id }, at) => ({ sensor: id, time, value: values[at] }));
    expect(await client.reportReadings("g", reports)).toBe(values.length);
    expect(await client.closeScan("g", time)).toMatchObject({ time, status: "SOUND" });

    const ticks = await all(client.ticks("g", { from: scans[1].time, pageSize: 3 }));
    expect(ticks.map((tick) => tick.time)).toEqual(scans.slice(1).map((scan) => scan.time));
    expect(ticks[0].estimate?.voltageMagnitudes).toHaveLength(grid.buses.length);
  });

  it("throws a refusal with its code, from a request or a subscription", async () => {
    const client = new Client({ url });
    await expect(client.reportReadings("none", [])).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(all(client.ticks("none"))).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(all(client.watchTicks("none"))).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(all(client.subscribe("subscription { nonsense }"))).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
  });

  it("takes a subscription up again when a lost server is back, and ends it on a signal", async () => {
    const [relay, sender, done] = [await relayTo(url), new Client({ url }), new AbortController()];
    await register(sender, "watched");
    const scans = cleanScans(200);
    let [heard, reconnections] = [0, 0];
    const options = { signal: done.signal, onReconnect: () => reconnections++ };
    const watching = (async () => {
      for await (const tick of new Client({ url: relay.url }).watchTicks("watched", options))
        heard += Number(!!tick.time);
    })();
    const hearsOneMore = (before = heard) =>
      eventually(async () => (await sender.ingestSnapshots("watched", scans.splice(0, 1)), heard > before));

    await hearsOneMore();
    await relay.cut();
    relay.mend();
    await eventually(() => reconnections === 1);
    await hearsOneMore();
    done.abort();
    await watching;
  });
});

describe("retries", () => {
  const BUSY = { errors: [{ message: "Busy.", extensions: { code: "OVERLOADED", retryAfterMs: 300 } }] };
  const FINE = { data: { reportReadings: 1, createGrid: { id: "g" } } };

  /** A server that gives these answers in turn. Null drops the connection. */
  async function answering(answers: (object | null)[], retrySeconds?: number) {
    const times: number[] = [];
    const server = createServer((request, response) => {
      const answer = answers[times.push(performance.now()) - 1];
      if (answer) response.end(JSON.stringify(answer));
      else request.socket.destroy();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    cleanUpLater(async () => server.close().closeAllConnections());
    return {
      times,
      client: new Client({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, retrySeconds }),
    };
  }

  it("waits as long as a busy server asks", async () => {
    const { client, times } = await answering([BUSY, FINE]);
    expect(await client.createGrid("g", "")).toEqual({ id: "g" });
    expect(times[1] - times[0]).toBeGreaterThan(295);
  });

  it("sends again after a lost answer only what may run twice", async () => {
    const { client, times } = await answering([FINE, null, FINE, null, FINE]);
    await client.request("{ viewer { role } }");
    expect(await client.reportReadings("g", [])).toBe(1);
    await expect(client.createGrid("g", "")).rejects.toMatchObject({
      code: "OVERLOADED",
      details: { unanswered: true },
    });
    expect(times).toHaveLength(4);
  });

  it("does not wait for an address that has never answered, or past its time", async () => {
    const silent = await answering([null, null]);
    await expect(silent.client.reportReadings("g", [])).rejects.toThrow(/does not answer/);
    await expect(all(silent.client.watchTicks("g"))).rejects.toThrow(/does not answer/);
    const busy = await answering([BUSY, FINE], 0);
    await expect(busy.client.reportReadings("g", [])).rejects.toThrow("Busy.");
    expect([silent.times.length, busy.times.length]).toEqual([2, 1]);
  });
});
