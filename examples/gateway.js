// A gateway for a system that can print its changes. Each line of standard input is a time, a sensor and a value, in
// order of time. Whenever the time moves on, the changes are reported and the server is asked to estimate.
//
//   node examples/gateway.js north < examples/north/changes.txt
//
// GRIDTRUTH_URL names the server, and GRIDTRUTH_KEY gives a gateway's key if it needs one.

import { createInterface } from "node:readline";
import { Client } from "gridtruth/client";

const gridId = process.argv[2] ?? "north";
const client = new Client({
  url: process.env.GRIDTRUTH_URL ?? "http://127.0.0.1:4000",
  key: process.env.GRIDTRUTH_KEY,
});

let changes = [];
for await (const line of createInterface({ input: process.stdin })) {
  if (line.trim() === "") continue;
  const [time, sensor, text] = line.trim().split(/\s+/);
  if (changes.length > 0 && changes[0].time !== time) await send();
  const value = Number(text);
  changes.push(Number.isFinite(value) ? { sensor, time, value } : { sensor, time, quality: "BAD" });
}
if (changes.length > 0) await send();

/** Both calls are safe to repeat, so the client tries them again if the server is busy or an answer is lost. */
async function send() {
  await client.reportReadings(gridId, changes);
  const { time, status, anomalies } = await client.closeScan(gridId, changes[0].time);
  console.log(`${time} ${changes.length} changes, ${status}`);
  for (const { message } of anomalies) console.log(`  ${message}`);
  changes = [];
}
