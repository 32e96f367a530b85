import { framesOf } from "../dynwatch/angleFrames.ts";
import type { History, Prior } from "../dynwatch/history.ts";
import { solveAugmentedProgram } from "../estimation/augment.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Estimate, Snapshot } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import { busLabel } from "../grid/labels.ts";
import type { Scan } from "../grid/scan.ts";
import { NOMINAL_NOISE } from "../grid/sensor.ts";
import { affectedBus, MOST_BUSES_NAMED } from "./affectedBus.ts";
import type { AffectedBus, Assessment } from "./assessment.ts";
import { voltageBeliefs } from "./beliefs.ts";
import { checkSlackRise } from "./checks/slackRise.ts";

/** A rise in weighted slack smaller than the noise of this many readings says nothing. */
const LEAST_RISE = 10 * NOMINAL_NOISE;

/** The published method: solve again with the prior on voltages, and see how much more slack that takes. */
export function assessByPaper(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  history: History,
  prior: Prior | null,
): Assessment {
  const { grid } = circuit;
  const { estimate } = snapshot;
  const memory = framesOf(grid, snapshot);
  const solved = prior && estimate && solveAugmentedProgram(circuit, scan, snapshot, voltageBeliefs(prior, estimate));
  if (!solved || !estimate.program) {
    return { prior, augmented: solved?.estimate ?? null, attack: null, evidence: null, statistics: {}, memory };
  }

  const rise = Math.max(0, solved.slack - estimate.program.objective);
  const { evidence, threshold, statistics } = checkSlackRise(rise, LEAST_RISE, history.ticks);
  const assessment = { prior, augmented: solved.estimate, attack: null, evidence, statistics, memory };
  if (evidence === null || evidence < 1) return assessment;

  const buses = busesBySlack(grid, solved.busSlack, estimate, solved.estimate);
  const message =
    `The readings agree with each other but not with history: the prior raises the weighted slack by ` +
    `${rise.toPrecision(3)}, where up to ${threshold.toPrecision(3)} is usual, ` +
    `with the most at bus ${busLabel(grid, buses[0].bus)}.`;
  return {
    ...assessment,
    attack: { kind: "FALSE_DATA_INJECTION", test: "SLACK_RISE", score: evidence, message, buses },
  };
}

function busesBySlack(grid: Grid, busSlack: Float64Array, reported: Estimate, expected: Estimate): AffectedBus[] {
  return [...busSlack.keys()]
    .sort((one, other) => busSlack[other] - busSlack[one])
    .slice(0, MOST_BUSES_NAMED)
    .map((bus) => affectedBus(grid, bus, reported.activeInjection[bus], expected.activeInjection[bus]));
}
