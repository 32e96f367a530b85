// Covariances of linear functions of one site's unknowns. ../model/covariance.ts says how such a function is held.

import { Floats, NO_FLOATS } from "../../numeric/assembly/arrays";
import { inverseBelow, inverseDiagonal } from "../../numeric/assembly/blockLdl";
import { combineRows } from "../../numeric/assembly/blocks";
import { dot, mul, total } from "../../numeric/assembly/pairs";
import { ownResponse, subtractCoupled } from "./condense";
import {
  branchCount,
  branchCoupling,
  busCount,
  busCoupling,
  coefficient,
  entry,
  fromBus,
  perRow,
  place,
  ROW_WIDTH,
  start,
  toBus,
} from "./layout";

export let slope = NO_FLOATS;
export let first = NO_FLOATS;
export let second = NO_FLOATS;

const ON_CURRENT = 8;

/** Sets `perRow` to the variance of each row's value. */
export function rowVariances(): void {
  for (let site = 0, row = 0; site < busCount + branchCount; site++) {
    for (const end = start[site + 1]; row < end; row++) perRow[row] = variance(site, coefficient.from(ROW_WIDTH * row));
  }
}

export function varianceAtBus(bus: i32, vr: f64, vi: f64, ir: f64, ii: f64): f64 {
  slope.setPair(0, f64x2(vr, vi));
  slope.setPair(2, f64x2(ir, ii));
  return variance(bus, slope);
}

/** Sets `first` to the function whose coefficients are in `slope`. */
export function reduceFirst(site: i32): void {
  reduce(site, slope, first);
}

export function covarianceBetween(site: i32): f64 {
  return between(site, first, second);
}

function variance(site: i32, c: Floats): f64 {
  reduce(site, c, first);
  return max(0, between(site, first, first));
}

function reduce(site: i32, c: Floats, into: Floats): void {
  const onCurrent = c.pair(site < busCount ? 2 : 4);
  const K = site < busCount ? busCoupling.from(8 * site) : branchCoupling.from(16 * (site - busCount));
  into.setPair(ON_CURRENT, onCurrent);
  reduceAtBus(into, c.pair(0), K, onCurrent);
  if (site >= busCount) reduceAtBus(into.from(4), c.pair(2), K.from(8), onCurrent);
}

function reduceAtBus(into: Floats, onVoltage: v128, K: Floats, onCurrent: v128): void {
  into.setPair(0, onVoltage);
  into.setPair(2, f64x2(0, 0));
  subtractCoupled(into, K, onCurrent);
}

// prettier-ignore
function between(site: i32, u: Floats, v: Floats): f64 {
  const own = total(mul(u.pair(ON_CURRENT), ownResponse(site, v.from(ON_CURRENT))));
  if (site < busCount) return own + form(u, inverseDiagonal.from(4 * place[site]), v);

  const branch = site - busCount, f = 4 * place[fromBus[branch]], t = 4 * place[toBus[branch]];
  const row = t > f ? 4 : 0, column = 4 - row, Z = inverseBelow.from(16 * entry[branch]);
  const across = form(u.from(row), Z, v.from(column));
  const back = u == v ? across : form(v.from(row), Z, u.from(column));
  return own + form(u, inverseDiagonal.from(f), v) + form(u.from(4), inverseDiagonal.from(t), v.from(4)) + across + back;
}

/** uᵀ Z v for one 4×4 block. */
// prettier-ignore
function form(u: Floats, Z: Floats, v: Floats): f64 {
  const u0 = u.twice(0), u1 = u.twice(1), u2 = u.twice(2), u3 = u.twice(3);
  return total(dot(combineRows(Z, 0, u0, u1, u2, u3), v.pair(0), combineRows(Z, 2, u0, u1, u2, u3), v.pair(2)));
}
