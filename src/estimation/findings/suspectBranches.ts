import type { Circuit } from "../circuit.ts";
import { flipGain } from "../fit/flipGain.ts";
import type { Fit } from "../fit/leastSquares.ts";
import type { Residuals } from "../fit/residuals.ts";
import type { Premises } from "../model/premises.ts";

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
/** A finding must be far beyond what noise does anywhere in the grid, so the list ends where noise adds this many. */
const STRAINED_BY_NOISE = 4;
/** No flip can gain more than all of χ². A forecast of this many times that has failed, as it does beside an ammeter. */
const MOST_GAIN = 3;

/** The branches most likely to have a wrong status, best first, and those in `always`. */
export function suspectBranches(
  circuit: Circuit,
  fit: Fit,
  residuals: Residuals,
  always: Iterable<number>,
): SuspectBranch[] {
  const { network, meters } = circuit;
  const { partition, islands, live, wiring } = fit.premises;
  const { squared, unexplained } = misfits(circuit, fit.premises, residuals);
  const islandsAt = (branch: number): number[] => [
    partition.groupOf[network.from[branch]],
    partition.groupOf[network.to[branch]],
  ];
  const strain = residuals.strain.slice();
  for (let k = wiring.closed.indexOf(0); k >= 0; k = wiring.closed.indexOf(0, k + 1)) {
    for (const island of islandsAt(k)) strain[k] += unexplained[island];
  }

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
      const gain = live[network.from[branch]] ? flipGain(circuit, fit, branch) : 0;
      return { branch, gain: gain < MOST_GAIN * fit.chiSquare ? gain : 0, joinsIslands: false, feeds: false };
    })
    .sort((a, b) => b.gain - a.gain);
}

/**
 * The squared residual of each reading that counts. Nothing strains a branch from the side of an island that is held at
 * zero, so what is unexplained in that island's readings stands in.
 */
function misfits(
  { meters }: Circuit,
  { readings, partition, live }: Premises,
  { normalised }: Residuals,
): { squared: Float64Array; unexplained: Float64Array } {
  const found = { squared: new Float64Array(normalised.length), unexplained: new Float64Array(partition.count) };
  const { squared, unexplained } = found;
  for (let sensor = 0; sensor < squared.length; sensor++) {
    if (Number.isNaN(readings[sensor])) continue;
    squared[sensor] = normalised[sensor] * normalised[sensor];
    const bus = meters.bus[sensor];
    if (!live[bus]) unexplained[partition.groupOf[bus]] += Math.max(0, squared[sensor] - FAINT_STRAIN);
  }
  return found;
}

function largest(values: Float64Array, count: number): number[] {
  let least = Math.max(FAINT_STRAIN, 2 * Math.log(values.length / STRAINED_BY_NOISE));
  const found: number[] = [];
  const keepLargest = (): number[] => {
    found.sort((a, b) => values[b] - values[a]).splice(count);
    return found;
  };
  for (let index = 0; index < values.length; index++) {
    if (values[index] > least && found.push(index) === 2 * count) least = values[keepLargest()[count - 1]];
  }
  return keepLargest();
}
