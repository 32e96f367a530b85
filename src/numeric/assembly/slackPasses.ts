// The interior-point method's passes over the rows, two rows at a time. ../interiorPoint.ts gives the method.
// A row without weight keeps p = q = 0 and has no bounds; an odd count is made even by one such row.

import { Floats, NO_FLOATS } from "./arrays";
import { add, div, dot, largest, mul, sub, total } from "./pairs";

export let weight = NO_FLOATS;
export let curvature = NO_FLOATS;
export let gain = NO_FLOATS;
export let load = NO_FLOATS;
export let r = NO_FLOATS;
export let p = NO_FLOATS;
export let q = NO_FLOATS;
export let y = NO_FLOATS;
export let dr = NO_FLOATS;
export let dp = NO_FLOATS;
export let dq = NO_FLOATS;
export let dy = NO_FLOATS;
/** 1 / (w − y) and 1 / (w + y). */
export let overUpper = NO_FLOATS;
export let overLower = NO_FLOATS;
export let overshoot = NO_FLOATS;

/** In each lane, `absolute` for a row with weight and `curved` for one without. */
function byKind(row: i32, absolute: v128, curved: v128 = f64x2(0, 0)): v128 {
  return v128.bitselect(absolute, curved, f64x2.gt(weight.pair(row), f64x2(0, 0)));
}

/** Least squares, in which each absolute row has the curvature that matches its weight at the noise level. */
export function poseLeastSquares(rowCount: i32, noise: f64): void {
  for (let row = 0; row < rowCount; row++) {
    gain[row] = weight[row] > 0 ? (weight[row] * weight[row]) / noise : curvature[row];
    load[row] = -gain[row] * r[row];
  }
}

/** Takes the least-squares step, and splits each slack with the mean cost to spare. Returns the number of pairs. */
export function enterInterior(rowCount: i32, leastMargin: f64): i32 {
  let cost = 0.0;
  let absoluteRows = 0;
  for (let row = 0; row < rowCount; row++) {
    r[row] += dr[row];
    cost += weight[row] * abs(r[row]);
    if (weight[row] > 0) absoluteRows++;
  }
  const margin = f64x2.splat(cost / absoluteRows + leastMargin);
  for (let row = 0; row < rowCount; row += 2) {
    const spare = div(margin, weight.pair(row));
    p.setPair(row, byKind(row, add(spare, f64x2.pmax(f64x2(0, 0), r.pair(row)))));
    q.setPair(row, byKind(row, sub(spare, f64x2.pmin(f64x2(0, 0), r.pair(row)))));
    y.setPair(row, f64x2(0, 0));
  }
  return 2 * absoluteRows;
}

export function objective(rowCount: i32): f64 {
  let sum = f64x2(0, 0);
  for (let row = 0; row < rowCount; row += 2) {
    const size = f64x2.abs(r.pair(row));
    sum = add(sum, mul(size, byKind(row, weight.pair(row), mul(f64x2(0.5, 0.5), mul(curvature.pair(row), size)))));
  }
  return total(sum);
}

/** The multipliers start at 0 and keep Aᵀy + Cᵀλ = 0, so the gap is each row's cost less the bound that y gives. */
// prettier-ignore
export function gap(rowCount: i32): f64 {
  let sum = f64x2(0, 0);
  for (let row = 0; row < rowCount; row += 2) {
    const slack = r.pair(row), c = curvature.pair(row), offSlope = sub(mul(c, slack), y.pair(row));
    const absolute = sub(mul(weight.pair(row), f64x2.abs(slack)), mul(y.pair(row), slack));
    sum = add(sum, byKind(row, absolute, div(mul(offSlope, offSlope), add(c, c))));
  }
  return total(sum);
}

/** Sets the gains, each below w² / `least`, and aims at products of zero. Returns the sum of the products. */
// prettier-ignore
export function aimAtZero(rowCount: i32, least: f64): f64 {
  let products = f64x2(0, 0);
  for (let row = 0; row < rowCount; row += 2) {
    const w = weight.pair(row), upper = sub(w, y.pair(row)), lower = add(w, y.pair(row)), squared = mul(w, w);
    const overBoth = byKind(row, div(f64x2(1, 1), mul(upper, lower)));
    const give = mul(dot(p.pair(row), lower, q.pair(row), upper), overBoth);
    overUpper.setPair(row, mul(lower, overBoth));
    overLower.setPair(row, mul(upper, overBoth));
    gain.setPair(row, byKind(row, div(squared, add(mul(squared, give), f64x2.splat(least))), curvature.pair(row)));
    products = add(products, dot(p.pair(row), upper, q.pair(row), lower));
    aim(row, f64x2(0, 0), f64x2(0, 0));
  }
  return total(products);
}

/** Aims at products of `goal`, allowing for the second-order term that the predictor left out. */
export function aimAt(rowCount: i32, goal: f64): void {
  for (let row = 0; row < rowCount; row += 2) {
    const upperProduct = add(f64x2.splat(goal), mul(dp.pair(row), dy.pair(row)));
    const lowerProduct = sub(f64x2.splat(goal), mul(dq.pair(row), dy.pair(row)));
    aim(row, mul(upperProduct, overUpper.pair(row)), mul(lowerProduct, overLower.pair(row)));
  }
}

/** Sets the load, and the parts of dp and dq that do not depend on dy. */
function aim(row: i32, nextP: v128, nextQ: v128): void {
  dp.setPair(row, sub(nextP, p.pair(row)));
  dq.setPair(row, sub(nextQ, q.pair(row)));
  load.setPair(row, sub(mul(gain.pair(row), sub(sub(nextP, nextQ), r.pair(row))), byKind(row, y.pair(row))));
}

/** Completes the Newton direction from dr, and sets `overshoot`. `pmax` passes over the 0 / 0 of a row without weight. */
// prettier-ignore
export function completeDirection(rowCount: i32): void {
  let primal = f64x2(0, 0), dual = f64x2(0, 0);
  for (let row = 0; row < rowCount; row += 2) {
    const change = sub(sub(mul(gain.pair(row), dr.pair(row)), load.pair(row)), y.pair(row));
    const up = mul(change, overUpper.pair(row)), down = f64x2.neg(mul(change, overLower.pair(row)));
    const pChange = add(dp.pair(row), mul(p.pair(row), up)), qChange = add(dq.pair(row), mul(q.pair(row), down));
    dy.setPair(row, change);
    dp.setPair(row, pChange);
    dq.setPair(row, qChange);
    dual = f64x2.pmax(dual, f64x2.pmax(up, down));
    primal = f64x2.pmax(primal, f64x2.neg(f64x2.pmin(div(pChange, p.pair(row)), div(qChange, q.pair(row)))));
  }
  overshoot[0] = largest(primal);
  overshoot[1] = largest(dual);
}

// prettier-ignore
export function productsAfter(rowCount: i32, primalStep: f64, dualStep: f64): f64 {
  let products = f64x2(0, 0);
  for (let row = 0; row < rowCount; row += 2) {
    const w = weight.pair(row), nextY = moved(y, dy, row, dualStep);
    const nextP = moved(p, dp, row, primalStep), nextQ = moved(q, dq, row, primalStep);
    products = add(products, dot(nextP, sub(w, nextY), nextQ, add(w, nextY)));
  }
  return total(products);
}

export function move(rowCount: i32, primalStep: f64, dualStep: f64): void {
  for (let row = 0; row < rowCount; row += 2) {
    r.setPair(row, moved(r, dr, row, primalStep));
    p.setPair(row, moved(p, dp, row, primalStep));
    q.setPair(row, moved(q, dq, row, primalStep));
    y.setPair(row, moved(y, dy, row, dualStep));
  }
}

function moved(value: Floats, change: Floats, row: i32, step: f64): v128 {
  return add(value.pair(row), mul(f64x2.splat(step), change.pair(row)));
}
