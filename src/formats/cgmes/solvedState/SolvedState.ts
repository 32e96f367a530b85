import type { Branch, Bus } from "../../../grid/grid.ts";
import { BusGroups } from "../../../grid/islands.ts";
import { admittanceOf, sum } from "../../admittance.ts";
import { append } from "../cim/CimModel.ts";
import type { Conversion } from "../Conversion.ts";

/** Per unit, or radians. SV files give voltages to about five digits, and angles to a hundredth of a degree. */
const ROUNDING = 2e-4;

/** Of the power through a node. Programs differ by less, over where a transformer's magnetising current is drawn. */
const TOLERATED_SHARE = 0.03;

/** Per unit: 0.1 MVA, which is about where a power flow stops iterating. */
const TOLERATED_POWER = 1e-3;

type Complex = readonly [real: number, imaginary: number];

/** The current into a branch at one end is `own` times that end's voltage, plus `mutual` times the voltage at `far`. */
interface BranchEnd {
  readonly own: Complex;
  readonly mutual: Complex;
  readonly far: number;
}

/** The power flow that SV gives, laid over the grid as it was read. A node is all the buses that closed switches join. */
export class SolvedState {
  readonly nodeOf: Int32Array;
  private readonly conversion: Conversion;
  private readonly buses = new Map<number, number[]>();
  private readonly branches = new Map<number, number[]>();
  private readonly injectors = new Map<number, number[]>();
  private readonly voltages = new Map<number, Complex>();

  constructor(conversion: Conversion) {
    const { grid, solvedBuses } = (this.conversion = conversion);
    const groups = new BusGroups(grid.busCount);
    for (const { kind, closed, from, to } of grid.branches) if (closed && kind === "SWITCH") groups.join(from, to);
    const nodeOf = (this.nodeOf = groups.partition().groupOf);
    nodeOf.forEach((node, bus) => append(this.buses, node, bus));
    grid.injectors.forEach(({ bus }, injector) => append(this.injectors, nodeOf[bus], injector));
    grid.branches.forEach(({ kind, closed, from, to }, branch) => {
      if (!closed || kind === "SWITCH" || nodeOf[from] === nodeOf[to]) return;
      for (const bus of [from, to]) append(this.branches, nodeOf[bus], branch);
    });
    for (const bus of solvedBuses) this.voltages.set(nodeOf[bus], voltageOf(grid.bus(bus)));
  }

  injectorsAt(node: number): readonly number[] {
    return this.injectors.get(node) ?? [];
  }

  /** The power that the node's appliances leave unexplained, per unit. Null if it is within rounding, or unknown. */
  mismatchAt(node: number): { p: number; q: number } | null {
    const { grid } = this.conversion;
    const voltage = this.voltages.get(node);
    if (!voltage) return null;
    const ends = this.endsAt(node);
    const { g, b } = sum(...(this.buses.get(node) ?? []).map((bus) => grid.bus(bus).shunt));
    const currents = ends.map(({ own, mutual, far }) => total([times(own, voltage), times(mutual, this.at(far))]));
    const powers = [
      ...[...currents, times([g, b], voltage)].map(([real, imaginary]) => times(voltage, [real, -imaginary])),
      ...this.injectorsAt(node).map((at): Complex => [-grid.injectors[at].p, -grid.injectors[at].q]),
    ];
    const tolerance = TOLERATED_POWER + TOLERATED_SHARE * size(powers) + ROUNDING * size(ends.map(({ own }) => own));
    const [p, q] = total(powers);
    return Math.hypot(p, q) > tolerance ? { p, q } : null;
  }

  /** SV has no voltage for a star point or an open end, but no current is lost there. NaN if that does not settle it. */
  private at(node: number): Complex {
    const known = this.voltages.get(node);
    if (known || this.injectors.has(node)) return known ?? [NaN, NaN];
    const ends = this.endsAt(node);
    const [g, b] = total(ends.map(({ own }) => own));
    const driven = total(ends.map(({ mutual, far }) => times(mutual, this.voltages.get(far) ?? [NaN, NaN])));
    return times(driven, [-g / (g * g + b * b), b / (g * g + b * b)]);
  }

  private endsAt(node: number): BranchEnd[] {
    return (this.branches.get(node) ?? []).map((at) => {
      const branch = this.conversion.grid.branches[at];
      const isFrom = this.nodeOf[branch.from] === node;
      return { ...admittancesOf(branch, isFrom), far: this.nodeOf[isFrom ? branch.to : branch.from] };
    });
  }
}

function admittancesOf(branch: Branch, isFrom: boolean): Pick<BranchEnd, "own" | "mutual"> {
  const { tap, shift, fromShunt, toShunt } = branch;
  const series = admittanceOf(branch);
  const { g, b } = sum(series, isFrom ? fromShunt : toShunt);
  return {
    own: isFrom ? [g / tap ** 2, b / tap ** 2] : [g, b],
    mutual: times([series.g, series.b], polar(-1 / tap, isFrom ? shift : -shift)),
  };
}

function voltageOf({ storedMagnitude, storedAngle }: Bus): Complex {
  return polar(storedMagnitude, storedAngle);
}

function polar(magnitude: number, angle: number): Complex {
  return [magnitude * Math.cos(angle), magnitude * Math.sin(angle)];
}

function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

function total(terms: readonly Complex[]): Complex {
  return terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
}

function size(terms: readonly Complex[]): number {
  return terms.reduce((all, term) => all + Math.hypot(...term), 0);
}
