// Estimates a historian's file with no server and no database, and says when the findings change.
//
//   node examples/estimate.js

import { fileURLToPath } from "node:url";
import { Estimator, readModel, readScans, readSensors } from "gridtruth";

const file = (name) => fileURLToPath(new URL(`north/${name}`, import.meta.url));

const model = await readModel(file("north.m"));
const sensors = await readSensors(file("sensors.csv"), model);
const estimator = new Estimator(model, sensors);

let latest;
let blamedBefore = "";
for await (const scan of readScans(file("history.csv"), model, sensors, { timeZone: "Europe/Berlin" })) {
  latest = await estimator.estimate(scan);
  const blamed = latest.anomalies.map((anomaly) => anomaly.sensors ?? anomaly.branch).join();
  if (blamed !== blamedBefore)
    console.log(latest.time, latest.anomalies.map(({ message }) => message).join(" ") || "All agree.");
  blamedBefore = blamed;
}

console.log(`\nAt ${latest.time}:`);
for (const [at, { voltageKv, injectionMw }] of latest.estimate.buses.entries()) {
  console.log(`${model.buses[at].name.padEnd(10)} ${voltageKv.toFixed(1)} kV ${injectionMw.toFixed(1).padStart(7)} MW`);
}
