import type { Circuit } from "../circuit.ts";
import { flipGain } from "../fit/flipGain.ts";
import type { Fit } from "../fit/leastSquares.ts";
import type { Residuals } from "../fit/residuals.ts";

export interface SuspectBranch {
  readonly branch: number;
  /** What χ² is expected to lose if its status is flipped. */
  readonly gain: number;
  /** The flip joins two islands, which no linear update can foresee, so the gain is only a hope. */
  readonly joinsIslands: boolean;
  /** It joins an island that lives without a source to another live one. */
  readonly feeds: boolean;
}

/** A bay of switches in series strains them all alike, so the list must outlast a few bays. */
const MOST_STRAINED = 40;
const WORST_READINGS = 4;
/** Below this χ², no flip can matter. */
const FAINT_STRAIN = 4;

/** The branches most likely to have a wrong status, best first, and those in `always`. */
export function suspectBranches(
  circuit: Circuit,
  fit: Fit,
  residuals: Residuals,
  always: Iterable<number>,
): SuspectBranch[] {
  const { network, meters } = circuit;
  const { readings, partition, islands, live, wiring } = fit.premises;
  const squared = residuals.normalised.map((value, sensor) => (Number.isNaN(readings[sensor]) ? 0 : value * value));

  // Nothing strains a branch from the side of an island that is held at zero, so its readings stand in.
  const unexplained = new Float64Array(partition.count);
  squared.forEach((value, sensor) => {
    if (!live[meters.bus[sensor]])
      unexplained[partition.groupOf[meters.bus[sensor]]] += Math.max(0, value - FAINT_STRAIN);
  });
  const islandsAt = (branch: number): number[] => [
    partition.groupOf[network.from[branch]],
    partition.groupOf[network.to[branch]],
  ];
  const strain = residuals.strain.map((value, branch) =>
    wiring.closed[branch] ? value : islandsAt(branch).reduce((sum, island) => sum + unexplained[island], value),
  );

  const feeds = (branch: number): boolean => {
    const [one, other] = islandsAt(branch).map((island) => islands[island]);
    return one !== other && (one.unfed || other.unfed) && one.life === other.life;
  };

  const shortlist = new Set([
    ...always,
    ...(islands.some(({ unfed }) => unfed) ? [...wiring.closed.keys()].filter(feeds) : []),
    ...largest(strain, MOST_STRAINED),
    // A line's charging, wrongly there or wrongly missing, shows at its ends and need not strain it.
    ...largest(squared, WORST_READINGS).flatMap((sensor) => network.branchesAt[meters.bus[sensor]]),
  ]);
  return [...shortlist]
    .filter((branch) => !circuit.grid.branches[branch].removed)
    .map((branch): SuspectBranch => {
      const [from, to] = islandsAt(branch);
      if (from !== to) return { branch, gain: strain[branch], joinsIslands: true, feeds: feeds(branch) };
      return {
        branch,
        gain: live[network.from[branch]] ? flipGain(circuit, fit, branch) || 0 : 0,
        joinsIslands: false,
        feeds: false,
      };
    })
    .sort((a, b) => b.gain - a.gain);
}

function largest(values: Float64Array, count: number): number[] {
  const found: number[] = [];
  values.forEach((value, index) => {
    if (value > FAINT_STRAIN) found.push(index);
  });
  return found.sort((a, b) => values[b] - values[a]).slice(0, count);
}
