import { expect, it } from "vitest";
import { eventually } from "../support/client.ts";
import { emptyDatabase } from "../support/database.ts";
import * as sample from "../support/sampleGrid.ts";
import { testProcess } from "../support/server.ts";

it("answers other grids while one is sent nonsense, and stops without finishing what nobody waits for", async () => {
  const { url, pool } = await emptyDatabase();
  const server = await testProcess({ DATABASE_URL: url });
  const { client } = server;
  await sample.register(client, "shifted", { learning: false });
  await sample.register(client, "healthy");
  const clean = sample.cleanScans(3);
  const shifted = Array.from({ length: 1000 }, (_, at) => ({
    time: new Date(Date.parse(clean[0].time) + 1000 * at).toISOString(),
    values: [0, ...clean[at % clean.length].values.slice(0, -1)],
  }));

  // On TimescaleDB the first scan of a period makes its chunks, and other grids wait until that has committed.
  await client.ask(sample.ingestOne(), { id: "healthy", scan: clean[0] });

  const leaving = new AbortController();
  const batch = fetch(`${server.url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query: sample.ingestMany(), variables: { id: "shifted", scans: shifted } }),
    signal: leaving.signal,
  }).then(
    () => "answered",
    () => "left",
  );
  await eventually(async () =>
    /_count\{stage="store"\} (?!1\n)/.test(await (await fetch(`${server.url}/metrics`)).text()),
  );
  for (const scan of clean.slice(1)) {
    expect(await client.ask(sample.ingestOne("status"), { id: "healthy", scan })).toEqual({ status: "SOUND" });
  }

  leaving.abort();
  expect([await batch, await server.stop("SIGTERM")]).toEqual(["left", 0]);
  const { rows } = await pool.query("SELECT grid_id, count(*)::integer FROM tick_summaries GROUP BY grid_id");
  expect(rows).toEqual([{ grid_id: "healthy", count: clean.length }]);
});
