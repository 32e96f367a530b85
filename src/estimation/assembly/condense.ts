// Between the whole state and the block system. A site's current is S·rhs − Kᵀw, for the w of its bus or buses.

import { Floats } from "../../numeric/assembly/arrays";
import { unknowns } from "../../numeric/assembly/blockLdl";
import { add, dot, mul, sub, totals } from "../../numeric/assembly/pairs";
import {
  branchCount,
  branchCoupling,
  busCount,
  busCoupling,
  fromBus,
  perUnknown,
  place,
  siteInverse,
  toBus,
} from "./layout";

/** Takes each site's current out of the right-hand side in `perUnknown`, which leaves that of the block system. */
export function condense(): void {
  for (let bus = 0; bus < busCount; bus++) {
    const w = unknowns.from(place[bus]);
    w.setPair(0, perUnknown.pair(4 * bus));
    w.setPair(2, f64x2(0, 0));
    subtractCoupled(w, busCoupling.from(8 * bus), perUnknown.pair(4 * bus + 2));
  }
  for (let branch = 0; branch < branchCount; branch++) {
    const K = branchCoupling.from(16 * branch);
    const onCurrent = perUnknown.pair(4 * busCount + 2 * branch);
    subtractCoupled(unknowns.from(place[fromBus[branch]]), K, onCurrent);
    subtractCoupled(unknowns.from(place[toBus[branch]]), K.from(8), onCurrent);
  }
}

/** Turns that right-hand side into the whole solution, given the block system's. */
export function expand(): void {
  for (let bus = 0; bus < busCount; bus++) {
    const w = unknowns.from(place[bus]);
    const x = perUnknown.from(4 * bus);
    x.setPair(0, w.pair(0));
    x.setPair(2, sub(ownResponse(bus, x.from(2)), coupled(busCoupling.from(8 * bus), w)));
  }
  for (let branch = 0; branch < branchCount; branch++) {
    const K = branchCoupling.from(16 * branch);
    const x = perUnknown.from(4 * busCount + 2 * branch);
    const ofFrom = coupled(K, unknowns.from(place[fromBus[branch]]));
    const ofTo = coupled(K.from(8), unknowns.from(place[toBus[branch]]));
    x.setPair(0, sub(ownResponse(busCount + branch, x), add(ofFrom, ofTo)));
  }
}

/** w −= K·onCurrent, for one bus's four rows of K. */
export function subtractCoupled(w: Floats, K: Floats, onCurrent: v128): void {
  w.subtractPair(0, totals(mul(K.pair(0), onCurrent), mul(K.pair(2), onCurrent)));
  w.subtractPair(2, totals(mul(K.pair(4), onCurrent), mul(K.pair(6), onCurrent)));
}

/** S·onCurrent */
export function ownResponse(site: i32, onCurrent: Floats): v128 {
  const S = siteInverse.from(3 * site);
  return dot(S.pair(0), onCurrent.twice(0), S.pair(1), onCurrent.twice(1));
}

/** Kᵀw */
function coupled(K: Floats, w: Floats): v128 {
  return add(dot(K.pair(0), w.twice(0), K.pair(2), w.twice(1)), dot(K.pair(4), w.twice(2), K.pair(6), w.twice(3)));
}
