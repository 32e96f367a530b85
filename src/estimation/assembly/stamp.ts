// Builds the block matrix from the rows, whose gains are in `perRow`. A 2×2 matrix M is held as its rows, M0 and M1.
//
// A site's rows give it a gain g. With x for the voltages and multipliers, c for the site's own current, and B for
// what couples c to x, the site adds g_xx − K Bᵀ, where K = B S and S is the inverse of g_cc.

import { Floats } from "../../numeric/assembly/arrays";
import { below, clearBelow, diagonal } from "../../numeric/assembly/blockLdl";
import { add, dot, first, firsts, mul, second, seconds, sub } from "../../numeric/assembly/pairs";
import {
  admittance,
  branchCount,
  branchCoupling,
  busCount,
  busCoupling,
  busShunt,
  coefficient,
  entry,
  fromBus,
  perRow,
  place,
  ROW_WIDTH,
  siteInverse,
  start,
  tapDraw,
  toBus,
  turns,
} from "./layout";

export function stamp(onVoltage: f64, onCurrent: f64, onFreeInjection: f64): void {
  clearBelow();
  for (let bus = 0; bus < busCount; bus++) stampBus(bus, onVoltage, onCurrent, onFreeInjection);
  for (let branch = 0; branch < branchCount; branch++) stampBranch(branch, onCurrent);
}

/** Starts the bus's diagonal block. The injection i enters the current law as −i. */
// prettier-ignore
function stampBus(bus: i32, onVoltage: f64, onCurrent: f64, onFreeInjection: f64): void {
  let vv0 = f64x2(onVoltage, 0), vv1 = f64x2(0, onVoltage);
  let iv0 = f64x2(0, 0), iv1 = f64x2(0, 0), ii0 = f64x2(0, 0), ii1 = f64x2(0, 0);
  for (let row = start[bus], end = start[bus + 1]; row < end; row++) {
    const c = coefficient.from(ROW_WIDTH * row);
    const v = mul(c.pair(0), perRow.twice(row)), i = mul(c.pair(2), perRow.twice(row));
    vv0 = add(vv0, mul(c.twice(0), v)); vv1 = add(vv1, mul(c.twice(1), v));
    iv0 = add(iv0, mul(c.twice(2), v)); iv1 = add(iv1, mul(c.twice(3), v));
    ii0 = add(ii0, mul(c.twice(2), i)); ii1 = add(ii1, mul(c.twice(3), i));
  }
  const damping = first(ii0) + second(ii1) > 0 ? onCurrent : onFreeInjection;
  const over = 1 / (first(ii0) + damping), ratio = first(ii1) * over;
  const s11 = 1 / (second(ii1) + damping - ratio * first(ii1));
  const K = busCoupling.from(8 * bus), D = diagonal.from(4 * place[bus]), y = busShunt.from(2 * bus);
  eliminate(K, iv0, iv1, over, ratio, s11);
  keepInverse(bus, K.from(4), over, ratio, s11);

  D.setPair(0, sub(vv0, rowTimes(K, iv0, iv1)));
  D.setPair(4, sub(vv1, rowTimes(K.from(2), iv0, iv1)));
  D.setPair(8, add(realRow(y), firstColumn(K)));
  D.setPair(12, add(imaginaryRow(y), secondColumn(K)));
  D.setPair(10, K.pair(4));
  D.setPair(14, K.pair(6));
}

/** Adds the branch's admittances and its rows. Its own current s enters the two current laws as τ* s + tapDraw·s and −s. */
// prettier-ignore
function stampBranch(branch: i32, onCurrent: f64): void {
  let ff0 = f64x2(0, 0), ff1 = ff0, tf0 = ff0, tf1 = ff0, tt0 = ff0, tt1 = ff0;
  let sf0 = ff0, sf1 = ff0, st0 = ff0, st1 = ff0, ss0 = f64x2(onCurrent, 0), ss1 = f64x2(0, onCurrent);
  for (let row = start[busCount + branch], end = start[busCount + branch + 1]; row < end; row++) {
    const c = coefficient.from(ROW_WIDTH * row), s = mul(c.pair(4), perRow.twice(row));
    ss0 = add(ss0, mul(c.twice(4), s)); ss1 = add(ss1, mul(c.twice(5), s));
    // Most rows are statuses, which involve no voltage.
    if (i64x2.all_true(f64x2.eq(v128.or(c.pair(0), c.pair(2)), f64x2(0, 0)))) continue;
    const f = mul(c.pair(0), perRow.twice(row)), t = mul(c.pair(2), perRow.twice(row));
    ff0 = add(ff0, mul(c.twice(0), f)); ff1 = add(ff1, mul(c.twice(1), f));
    tf0 = add(tf0, mul(c.twice(2), f)); tf1 = add(tf1, mul(c.twice(3), f));
    tt0 = add(tt0, mul(c.twice(2), t)); tt1 = add(tt1, mul(c.twice(3), t));
    sf0 = add(sf0, mul(c.twice(4), f)); sf1 = add(sf1, mul(c.twice(5), f));
    st0 = add(st0, mul(c.twice(4), t)); st1 = add(st1, mul(c.twice(5), t));
  }
  const over = 1 / first(ss0), ratio = first(ss1) * over, s11 = 1 / (second(ss1) - ratio * first(ss1));
  const tau0 = add(realRow(turns.from(2 * branch)), tapDraw.pair(4 * branch));
  const tau1 = add(imaginaryRow(turns.from(2 * branch)), tapDraw.pair(4 * branch + 2));
  // K's rows are for V_from, λ_from, V_to and λ_to.
  const Kf = branchCoupling.from(16 * branch), Lf = Kf.from(4), Kt = Kf.from(8), Lt = Kf.from(12);
  eliminate(Kf, sf0, sf1, over, ratio, s11);
  eliminate(Lf, tau0, tau1, over, ratio, s11);
  eliminate(Kt, st0, st1, over, ratio, s11);
  keepInverse(busCount + branch, Lt, over, ratio, s11);

  // K τ for each end's voltage: how it enters the current law at `from`, transposed.
  const kf0 = rowTimes(Kf, tau0, tau1), kf1 = rowTimes(Kf.from(2), tau0, tau1);
  const kt0 = rowTimes(Kt, tau0, tau1), kt1 = rowTimes(Kt.from(2), tau0, tau1);
  const f = 4 * place[fromBus[branch]], t = 4 * place[toBus[branch]];
  const F = diagonal.from(f), T = diagonal.from(t), Y = admittance.from(8 * branch);
  addQuarter(F, sub(ff0, rowTimes(Kf, sf0, sf1)), sub(ff1, rowTimes(Kf.from(2), sf0, sf1)));
  addQuarter(F.from(8), sub(realRow(Y), firsts(kf0, kf1)), sub(imaginaryRow(Y), seconds(kf0, kf1)));
  F.subtractPair(10, rowTimes(Lf, tau0, tau1));
  F.subtractPair(14, rowTimes(Lf.from(2), tau0, tau1));

  addQuarter(T, sub(tt0, rowTimes(Kt, st0, st1)), sub(tt1, rowTimes(Kt.from(2), st0, st1)));
  addQuarter(T.from(8), add(realRow(Y.from(6)), firstColumn(Kt)), add(imaginaryRow(Y.from(6)), secondColumn(Kt)));
  addQuarter(T.from(10), Lt.pair(0), Lt.pair(2));

  // The block with rows of `to` and columns of `from`, transposed if `to` is eliminated first.
  const B = below.from(16 * entry[branch]), flip = t < f, Yft = Y.from(2), Ytf = Y.from(4);
  addFlipped(B, flip, sub(tf0, rowTimes(Kt, sf0, sf1)), sub(tf1, rowTimes(Kt.from(2), sf0, sf1)));
  addFlipped(B.from(flip ? 8 : 2), flip, sub(Yft.pair(0), kt0), sub(f64x2(-Yft[1], Yft[0]), kt1));
  addFlipped(B.from(flip ? 2 : 8), flip, add(realRow(Ytf), firstColumn(Kf)), add(imaginaryRow(Ytf), secondColumn(Kf)));
  addFlipped(B.from(10), !flip, Lf.pair(0), Lf.pair(2));
}

/**
 * Sets two rows of K from Bᵀ, given the factors of g_cc: 1 / g00, g10 / g00 and S's last element. Under a lone P or Q
 * g_cc is nearly singular, and multiplying by S would lose the digits that substitution keeps.
 */
function eliminate(K: Floats, B0: v128, B1: v128, over: f64, ratio: f64, s11: f64): void {
  const K1 = mul(sub(B1, mul(f64x2.splat(ratio), B0)), f64x2.splat(s11));
  const K0 = sub(mul(B0, f64x2.splat(over)), mul(f64x2.splat(ratio), K1));
  K.setPair(0, firsts(K0, K1));
  K.setPair(2, seconds(K0, K1));
}

/** Stores S, and −S as the rows of K for the current law that the site's current leaves. */
// prettier-ignore
function keepInverse(site: i32, K: Floats, over: f64, ratio: f64, s11: f64): void {
  const S = siteInverse.from(3 * site), s10 = -ratio * s11, s00 = over - ratio * s10;
  S[0] = s00; S[1] = s10; S[2] = s11;
  K.setPair(0, f64x2(-s00, -s10));
  K.setPair(2, f64x2(-s10, -s11));
}

function rowTimes(row: Floats, M0: v128, M1: v128): v128 {
  return dot(row.twice(0), M0, row.twice(1), M1);
}

function firstColumn(K: Floats): v128 {
  return firsts(K.pair(0), K.pair(2));
}

function secondColumn(K: Floats): v128 {
  return seconds(K.pair(0), K.pair(2));
}

/** The rows of the matrix that multiplies by a complex number. */
function realRow(z: Floats): v128 {
  return mul(z.pair(0), f64x2(1, -1));
}

function imaginaryRow(z: Floats): v128 {
  return v128.shuffle<f64>(z.pair(0), z.pair(0), 1, 0);
}

function addQuarter(at: Floats, M0: v128, M1: v128): void {
  at.addPair(0, M0);
  at.addPair(4, M1);
}

function addFlipped(at: Floats, transposed: bool, M0: v128, M1: v128): void {
  if (transposed) addQuarter(at, firsts(M0, M1), seconds(M0, M1));
  else addQuarter(at, M0, M1);
}
