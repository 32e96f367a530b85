import { add, dot, mul, total } from "../../numeric/assembly/pairs";
import { branchCount, busCount, coefficient, fromBus, perRow, perUnknown, ROW_WIDTH, start, toBus } from "./layout";

/** perRow = A perUnknown */
// prettier-ignore
export function multiply(): void {
  let row = 0;
  for (let bus = 0; bus < busCount; bus++) {
    const voltage = perUnknown.pair(4 * bus), current = perUnknown.pair(4 * bus + 2);
    for (const end = start[bus + 1]; row < end; row++) {
      const c = coefficient.from(ROW_WIDTH * row);
      perRow[row] = total(dot(c.pair(0), voltage, c.pair(2), current));
    }
  }
  for (let branch = 0; branch < branchCount; branch++) {
    const atFrom = perUnknown.pair(4 * fromBus[branch]), atTo = perUnknown.pair(4 * toBus[branch]);
    const own = perUnknown.pair(4 * busCount + 2 * branch);
    for (const end = start[busCount + branch + 1]; row < end; row++) {
      const c = coefficient.from(ROW_WIDTH * row);
      perRow[row] = total(add(dot(c.pair(0), atFrom, c.pair(2), atTo), mul(c.pair(4), own)));
    }
  }
}

/** perUnknown = Aᵀ perRow */
// prettier-ignore
export function multiplyTransposed(): void {
  let row = 0;
  for (let bus = 0; bus < busCount; bus++) {
    let voltage = f64x2(0, 0), current = f64x2(0, 0);
    for (const end = start[bus + 1]; row < end; row++) {
      const c = coefficient.from(ROW_WIDTH * row), load = perRow.twice(row);
      voltage = add(voltage, mul(c.pair(0), load));
      current = add(current, mul(c.pair(2), load));
    }
    perUnknown.setPair(4 * bus, voltage);
    perUnknown.setPair(4 * bus + 2, current);
  }
  for (let branch = 0; branch < branchCount; branch++) {
    let atFrom = f64x2(0, 0), atTo = f64x2(0, 0), own = f64x2(0, 0);
    for (const end = start[busCount + branch + 1]; row < end; row++) {
      const c = coefficient.from(ROW_WIDTH * row), load = perRow.twice(row);
      atFrom = add(atFrom, mul(c.pair(0), load));
      atTo = add(atTo, mul(c.pair(2), load));
      own = add(own, mul(c.pair(4), load));
    }
    perUnknown.addPair(4 * fromBus[branch], atFrom);
    perUnknown.addPair(4 * toBus[branch], atTo);
    perUnknown.setPair(4 * busCount + 2 * branch, own);
  }
}
