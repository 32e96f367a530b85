import type { Grid } from "../grid/grid.ts";
import type { GridState } from "./flow/gridState.ts";
import type { Planted, SimulatedTick } from "./scenario.ts";

/** Ticks in which history builds up. False alarms count from the next one. */
export const WARM_UP_TICKS = 60;

/** A finding that names more readings than this has not located any. */
const MOST_SENSORS_NAMED = 4;

export type Finding =
  | { readonly kind: "BAD_DATA"; readonly sensors: readonly number[] }
  | { readonly kind: "TOPOLOGY_ERROR"; readonly branch: number }
  | { readonly kind: "FALSE_DATA_INJECTION" };

export interface Located {
  /** How many of those planted were located. */
  readonly badReadings: number;
  readonly wrongStatuses: number;
  /** Readings and branches named by findings that located nothing. */
  readonly innocents: number;
}

export type Voltages = Pick<GridState, "voltageReal" | "voltageImaginary">;

/** Whether the scan is honest, so that any anomaly in it is a false alarm. */
export function isClean({ badSensors, wrongStatuses, attack }: Planted): boolean {
  return badSensors.length === 0 && wrongStatuses.length === 0 && attack === null;
}

/**
 * The root mean square of the complex voltage error, per unit, once each island of the estimate is turned to fit the
 * truth best. It is taken over the buses that the estimate determines, and is NaN if there are none.
 */
export function voltageError(truth: GridState, estimate: Voltages): number {
  const { count, groupOf } = truth.islands;
  const { voltageReal: real, voltageImaginary: imaginary } = estimate;
  const known = [...real.keys()].filter((bus) => Number.isFinite(real[bus] + imaginary[bus]));

  // The best turn is the argument of Σ truth·conj(estimate).
  const along = new Float64Array(count);
  const across = new Float64Array(count);
  for (const bus of known) {
    along[groupOf[bus]] += truth.voltageReal[bus] * real[bus] + truth.voltageImaginary[bus] * imaginary[bus];
    across[groupOf[bus]] += truth.voltageImaginary[bus] * real[bus] - truth.voltageReal[bus] * imaginary[bus];
  }
  const turn = along.map((x, island) => Math.atan2(across[island], x));
  const [cosines, sines] = [turn.map(Math.cos), turn.map(Math.sin)];

  let sum = 0;
  for (const bus of known) {
    const [cos, sin] = [cosines[groupOf[bus]], sines[groupOf[bus]]];
    sum += (real[bus] * cos - imaginary[bus] * sin - truth.voltageReal[bus]) ** 2;
    sum += (real[bus] * sin + imaginary[bus] * cos - truth.voltageImaginary[bus]) ** 2;
  }
  return Math.sqrt(sum / known.length);
}

/** The share of the snapshot's error that the trusted estimate is rid of, summed over attacked ticks, found or not. */
export function errorCut(trustedErrors: readonly number[], snapshotErrors: readonly number[]): number {
  const sum = (errors: readonly number[]): number => errors.reduce((total, error) => total + error, 0);
  return 1 - sum(trustedErrors) / sum(snapshotErrors);
}

/** Sets a tick's findings against what was planted. Either of two parallel circuits counts for the other. */
export function locate(grid: Grid, planted: Planted, findings: readonly Finding[]): Located {
  const badReadings = new Set<number>();
  const wrongStatuses = new Set<number>();
  let innocents = 0;
  for (const finding of findings) {
    if (finding.kind === "BAD_DATA") {
      const guilty = finding.sensors.filter((sensor) => planted.badSensors.includes(sensor));
      if (guilty.length > 0 && finding.sensors.length <= MOST_SENSORS_NAMED) {
        for (const sensor of guilty) badReadings.add(sensor);
      } else {
        innocents += finding.sensors.length - guilty.length;
      }
    } else if (finding.kind === "TOPOLOGY_ERROR") {
      const guilty = planted.wrongStatuses.find(
        (branch) => !wrongStatuses.has(branch) && joinSameBuses(grid, branch, finding.branch),
      );
      if (guilty === undefined) innocents++;
      else wrongStatuses.add(guilty);
    }
  }
  return { badReadings: badReadings.size, wrongStatuses: wrongStatuses.size, innocents };
}

/** The findings that name no broken meter and nothing planted. */
export function falseFindings<Found extends Finding>(
  { planted, world }: Pick<SimulatedTick, "planted" | "world">,
  findings: readonly Found[],
): Found[] {
  const wrong = new Set([...planted.badSensors, ...world.brokenMeters.map(({ sensor }) => sensor)]);
  return findings.filter((finding: Finding) => {
    switch (finding.kind) {
      case "BAD_DATA":
        return !finding.sensors.some((sensor) => wrong.has(sensor));
      case "TOPOLOGY_ERROR":
        return !planted.wrongStatuses.some((branch) => joinSameBuses(world.grid, branch, finding.branch));
      case "FALSE_DATA_INJECTION":
        return planted.attack === null;
    }
  });
}

/** How many of a local attack's buses are among the first that a finding names. */
export function falsifiedAmongFirst({ attack }: Planted, namedBuses: readonly number[], first = 4): number {
  return namedBuses.slice(0, first).filter((bus) => attack?.buses.includes(bus)).length;
}

function joinSameBuses({ branches }: Grid, one: number, other: number): boolean {
  const [a, b] = [branches[one], branches[other]];
  return (a.from === b.from && a.to === b.to) || (a.from === b.to && a.to === b.from);
}
