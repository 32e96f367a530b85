import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import type { Gridtruth } from "../../src/pipeline/gridtruth.ts";
import { powerAt } from "../../src/simulation/meters/exactReadings.ts";
import { at, badData, lasting, localAttack, uniformAttack, wrongStatuses } from "../../src/simulation/schedule.ts";
import { flowMeters, network, sensorInputs, sensors, simulate } from "../support/sampleGrid.ts";

// Four hours on the sample grid, with one line too weak for its load.

/** The tick of each event. The attack on all loads lasts three, and the second also has a bad reading. */
export const EVENTS = { badReading: 20, wrongStatuses: 25, localAttack: 38, attack: 43 };
const oneBadReading = badData({ count: 1 });

export const ticks = simulate({
  ticks: 48,
  switching: false,
  schedule: [
    ...at(EVENTS.badReading, oneBadReading),
    ...at(EVENTS.wrongStatuses, wrongStatuses()),
    ...at(EVENTS.localAttack, localAttack(0.5)),
    ...lasting(EVENTS.attack, 3, uniformAttack(0.2)),
    ...at(EVENTS.attack + 1, oneBadReading),
  ],
});

/** The truth, in MW and MVA, at a branch's first bus. */
export function flowAt(tick: number, branch: number) {
  const { active, reactive } = powerAt(network, ticks[tick].truth, { bus: network.branches[branch].from, branch });
  return { mw: active * network.baseMva, mva: Math.hypot(active, reactive) * network.baseMva };
}

/** The share of a line's flow that the attack hides from a meter on it. */
function hiddenFrom(meter: number) {
  const branch = sensors[meter].branch!;
  const { mw, mva } = flowAt(EVENTS.attack, branch);
  const sent = ticks[EVENTS.attack].scan.values[meter];
  return network.branches[branch].kind === "LINE" && mva > 20 ? (Math.abs(mw) - Math.abs(sent)) / mva : 0;
}

export const weakLine = sensors[flowMeters.toSorted((a, b) => hiddenFrom(b) - hiddenFrom(a))[0]].branch!;
export const ratingMva = flowAt(EVENTS.attack, weakLine).mva / 1.12;

export async function createNorth(gridtruth: Gridtruth) {
  const limit = ratingMva / network.baseMva;
  const weak = { ...network.branches[weakLine], rating: { quantity: "POWER", from: limit, to: limit } } as const;
  await gridtruth.createGrid("north", writeMatpower({ ...network, branches: network.branches.with(weakLine, weak) }));
  await gridtruth.addSensors("north", sensorInputs);
  await gridtruth.ingest(
    "north",
    ticks.map(({ input }) => input),
  );
}

/** The address of one of its ticks. */
export const northAt = (tick: number) => `?grid=north&time=${ticks[tick].input.time}`;
