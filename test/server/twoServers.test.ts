import { expect, it } from "vitest";
import { eventually } from "../support/client.ts";
import { emptyDatabase } from "../support/database.ts";
import * as sample from "../support/sampleGrid.ts";
import { testProcess } from "../support/server.ts";

const { CONCLUSIONS, ingestOne } = sample;

it("two servers that start at once store each of eight clients' scans once, and tell every subscriber", async () => {
  const { url, pool } = await emptyDatabase();
  const clients = (await Promise.all([1, 2].map(() => testProcess({ DATABASE_URL: url })))).map(({ client }) => client);
  await sample.register(clients[0], "g");
  const streams = await Promise.all(
    clients.map((client) => client.subscribe(`subscription { tickEstimated(gridId: "g") { time } }`)),
  );

  // The clients work in pairs, one on each server, so that every scan is sent twice at about the same moment.
  const scans = sample.cleanScans(48);
  const answers = await Promise.all(
    Array.from({ length: 8 }, async (_, number) => {
      const ticks = [];
      for (const scan of scans.filter((_, index) => index % 4 === number >> 1)) {
        ticks.push(await clients[number % 2].ask(ingestOne(CONCLUSIONS), { id: "g", scan }));
      }
      return ticks;
    }),
  );
  for (let pair = 0; pair < 8; pair += 2) expect(answers[pair]).toEqual(answers[pair + 1]);

  const times = scans.map(({ time }) => time);
  expect(await sample.storedTimes(clients[1], "g")).toEqual(times);
  expect((await pool.query("SELECT FROM scans")).rowCount).toBe(scans.length);
  await eventually(() => streams.every(({ events }) => events.length >= scans.length));
  const order = streams[0].events.map(({ time }) => time);
  expect(streams[1].events).toEqual(streams[0].events);
  expect(order.toSorted()).toEqual(times);

  // One server that is sent the scans in that order comes to the same ticks, so no two were worked on at once.
  await sample.register(clients[1], "alone");
  const inOrder = order.map((time) => scans[times.indexOf(time)]);
  const alone = await clients[1].ask(sample.ingestMany(CONCLUSIONS), { id: "alone", scans: inOrder });
  expect(alone).toEqual(order.map((time) => answers.flat().find((tick) => tick.time === time)));
});
