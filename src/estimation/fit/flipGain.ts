import type { Circuit } from "../circuit.ts";
import { ROW_WIDTH } from "../model/circuitKernel.ts";
import type { SiteFunction } from "../model/covariance.ts";
import { branchOffset } from "../model/network.ts";
import { EXACT } from "../model/rows.ts";
import type { Fit } from "./leastSquares.ts";

type Pair<T = number> = readonly [T, T];
/** By rows. */
type Matrix = Pair<Pair>;

/** Keeps a singular covariance invertible, as a share of the status rows' own variance. */
const ROUNDING = 1e-12;

/**
 * What χ² would lose if a branch had the other status, to first order and without a new fit. The change has three
 * parts, each a low-rank update: the charging comes or goes, the rows a of the present status are removed, and the
 * rows b of the other one are imposed.
 */
export function flipGain(circuit: Circuit, fit: Fit, branch: number): number {
  const { rows, covariance, network } = circuit;
  const site = network.busCount + branch;
  const first = rows.start[site];
  rows.assertOwner(fit);
  const between = (one: SiteFunction, other: SiteFunction): number => covariance.between(site, one, other);
  const gram = (left: Pair<SiteFunction>, right: Pair<SiteFunction>): Matrix =>
    pair((i) => pair((j) => between(left[i], right[j])));

  const other = otherStatusRows(fit, branch);
  const a = pair((i) => covariance.reduce(site, rows.coefficientsOf(first + i)));
  const b = pair((i) => covariance.reduce(site, other[i]));
  const charging = chargingChange(circuit, fit, branch);

  const residual = pair((i) => fit.residual[first + i] - between(a[i], charging.load));
  const aa = gram(a, a);
  const spread = inverse(
    pair((i) => pair((j) => (i === j ? rows.stdDev[first + i] ** 2 * (1 + ROUNDING) : 0) - aa[i][j])),
  );
  const pull = times(spread, residual);

  const ba = gram(b, a);
  const bb = gram(b, b);
  const unknowns = unknownsOf(circuit, fit, branch);
  const missed = pair((i) => dot(other[i], unknowns) + between(b[i], charging.load) - dot(ba[i], pull));
  const freed = pair((i) => pair((j) => bb[i][j] + dot(ba[i], times(spread, ba[j])) + (i === j ? EXACT ** 2 : 0)));

  const chargingCost = charging.cost - between(charging.load, charging.load);
  return dot(residual, pull) - dot(missed, times(inverse(freed), missed)) - chargingCost;
}

function unknownsOf({ network }: Circuit, { state }: Fit, branch: number): number[] {
  return [4 * network.from[branch], 4 * network.to[branch], branchOffset(network, branch)].flatMap((at) => [
    state[at],
    state[at + 1],
  ]);
}

/** Open means no series current, y·drop + s = 0. Closed means Ohm's law, drop − z·s = 0. */
function otherStatusRows({ premises }: Fit, branch: number): Pair<number[]> {
  const { parameters } = premises.wiring;
  const complex = (values: Float64Array): Pair => [values[2 * branch], values[2 * branch + 1]];
  const closed = premises.wiring.closed[branch] === 1;
  const [r, x] = complex(parameters.impedance);
  const [a, b] = complex(parameters.turns);
  const [g, h] = closed ? complex(parameters.seriesAdmittance) : [1, 0];
  const factors: Pair[] = [[g * a - h * b, g * b + h * a], [-g, -h], closed ? [1, 0] : [-r, -x]];
  return [factors.flatMap(([re, im]) => [re, -im]), factors.flatMap(([re, im]) => [im, re])];
}

/**
 * The charging is a known current e at each end. It shifts the current law by e and each flow meter's row by some d,
 * and so changes χ² by `cost` − loadᵀ Z load, where cost = 2λᵀe + Σ g·d·(d − 2·residual).
 */
function chargingChange(circuit: Circuit, fit: Fit, branch: number): { load: SiteFunction; cost: number } {
  const { rows, covariance, network, meters, system } = circuit;
  const site = network.busCount + branch;
  const { parameters, closed } = fit.premises.wiring;
  const sign = closed[branch] ? -1 : 1;
  const buses = [network.from[branch], network.to[branch]];
  const added = pair((end): Pair => {
    const [g, b] = parameters.charging.subarray(4 * branch + 2 * end);
    const [vr, vi] = fit.state.subarray(4 * buses[end]);
    return [sign * (g * vr - b * vi), sign * (g * vi + b * vr)];
  });
  // A row feels e as it would the branch's own current e/τ* at `from`, or −e at `to`.
  const [a, b] = parameters.turns.subarray(2 * branch);
  const asOwnCurrent = [
    times(
      [
        [a, -b],
        [b, a],
      ],
      added[0],
    ).map((part) => part / (a * a + b * b)),
    added[1].map((part) => -part),
  ];

  let cost = 0;
  const onUnknowns = new Float64Array(ROW_WIDTH);
  for (let row = rows.start[site]; row < rows.start[site + 1]; row++) {
    if (rows.source[row] < 0) continue;
    const coefficient = rows.coefficientsOf(row);
    const shift = dot(
      asOwnCurrent[(meters.terminal[rows.source[row]] - network.busCount) & 1],
      coefficient.subarray(4),
    );
    cost += rows.curvature[row] * shift * (shift - 2 * fit.residual[row]);
    coefficient.forEach((value, index) => (onUnknowns[index] -= rows.curvature[row] * shift * value));
  }
  const load = covariance.reduce(site, onUnknowns);
  added.forEach((current, end) => {
    cost += 2 * dot(current, fit.multipliers.subarray(system.place[buses[end]] + 2));
    load[4 * end + 2] -= current[0];
    load[4 * end + 3] -= current[1];
  });
  return { load, cost };
}

function pair<T>(make: (index: 0 | 1) => T): Pair<T> {
  return [make(0), make(1)];
}

function dot(one: readonly number[], other: ArrayLike<number>): number {
  return one.reduce((sum, value, index) => sum + value * other[index], 0);
}

function times(matrix: Matrix, vector: Pair): Pair {
  return pair((i) => dot(matrix[i], vector));
}

function inverse([[a, b], [c, d]]: Matrix): Matrix {
  const over = 1 / (a * d - b * c);
  return [
    [d * over, -b * over],
    [-c * over, a * over],
  ];
}
