// Pulls a week of a grid's results into a table with a row for each day, in UTC.
//
//   node examples/week.js north 2025-03-10
//
// Without a date, it takes the last seven days. GRIDTRUTH_URL names the server, and GRIDTRUTH_KEY gives an analyst's key.

import { Client } from "gridtruth/client";

const WEEK_MS = 7 * 86_400_000;

const [gridId = "north", firstDay] = process.argv.slice(2);
const client = new Client({
  url: process.env.GRIDTRUTH_URL ?? "http://127.0.0.1:4000",
  key: process.env.GRIDTRUTH_KEY,
});

const start = firstDay ? Date.parse(firstDay) : Date.now() - WEEK_MS;
const week = { from: new Date(start).toISOString(), to: new Date(start + WEEK_MS).toISOString() };

const grid = await client.grid(gridId);
if (!grid) throw new Error(`The server has no grid ${gridId}.`);

const days = {};
for await (const { time, anomalies, estimate } of client.ticks(gridId, week)) {
  const day = (days[time.slice(0, 10)] ??= { scans: 0, withFindings: 0, peakLoadMw: 0, lowestPu: Infinity, atBus: "" });
  day.scans++;
  if (anomalies.length > 0) day.withFindings++;
  if (!estimate) continue;

  // A load is a negative injection. A number that the scan does not determine is null, and a dead bus has no voltage.
  const loadMw = estimate.injectionsMw.reduce((sum, mw) => sum - Math.min(mw ?? 0, 0), 0);
  day.peakLoadMw = Math.max(day.peakLoadMw, Math.round(loadMw));
  for (const [bus, pu] of estimate.voltageMagnitudes.entries()) {
    if (pu && pu < day.lowestPu)
      Object.assign(day, { lowestPu: pu, atBus: grid.buses[bus].name ?? grid.buses[bus].id });
  }
}
console.table(Object.entries(days).map(([date, day]) => ({ date, ...day, lowestPu: +day.lowestPu.toFixed(3) })));
