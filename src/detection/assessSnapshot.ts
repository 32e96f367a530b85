import type { History } from "../dynwatch/history.ts";
import { learnPrior } from "../dynwatch/learnPrior.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import { assessByLoad } from "./assessByLoad.ts";
import { assessByPaper } from "./assessByPaper.ts";
import type { Assessment } from "./assessment.ts";

/** Sets a snapshot against its history: the prior, the verdict on false data injection, and the augmented estimate. */
export function assessSnapshot(circuit: Circuit, scan: Scan, snapshot: Snapshot, history: History): Assessment {
  const assess = circuit.settings.method === "PAPER" ? assessByPaper : assessByLoad;
  return assess(circuit, scan, snapshot, history, learnPrior(circuit.grid, snapshot, history));
}
