import { admittanceChange, parametersAt, type Positions } from "../grid/equipment.ts";
import type { Admittance, Grid } from "../grid/grid.ts";
import type { Flaw } from "./flaws.ts";
import type { GridState } from "./flow/gridState.ts";
import { Random } from "./random.ts";

/** For each branch, the true value over the model's. */
export interface ImpedanceFactors {
  readonly resistance: Float64Array;
  readonly reactance: Float64Array;
  readonly charging: Float64Array;
}

/** A line whose true reactance is `factor` times the model's. */
export interface GrossError {
  readonly branch: number;
  readonly factor: number;
}

/** Standard deviations, as shares of the model's values. */
const SPREAD = { resistance: 0.08, reactance: 0.02, charging: 0.05 };

/** Only a line with a voltage drop, in per unit, gets one: elsewhere its reactance hardly shows. */
const GROSS = { shareOfLines: 1 / 200, leastDrop: 0.02, factors: [0.7, 1.4] };

/** How the true branches differ from the model's. `usual` is the state at the model's own load. */
export function drawModelErrors(
  grid: Grid,
  usual: () => GridState,
  flaws: readonly Flaw[],
  seed: number,
): { factors: ImpedanceFactors; grossErrors: GrossError[] } {
  const random = new Random(seed, "impedances");
  const draw = (spread: number): Float64Array =>
    Float64Array.from(grid.branches, () => (flaws.includes("impedances") ? 1 + spread * random.normal() : 1));
  const factors = {
    resistance: draw(SPREAD.resistance),
    reactance: draw(SPREAD.reactance),
    charging: draw(SPREAD.charging),
  };
  const grossErrors = flaws.includes("gross-errors") ? drawGrossErrors(grid, usual(), seed) : [];
  for (const { branch, factor } of grossErrors) factors.reactance[branch] = factor;
  return { factors, grossErrors };
}

function drawGrossErrors({ branches }: Grid, { voltageReal, voltageImaginary }: GridState, seed: number): GrossError[] {
  const random = new Random(seed, "gross errors");
  const lines = [...branches.keys()].filter((branch) => branches[branch].kind === "LINE" && branches[branch].closed);
  const loaded = lines.filter((branch) => {
    const { from, to } = branches[branch];
    const drop = Math.hypot(voltageReal[from] - voltageReal[to], voltageImaginary[from] - voltageImaginary[to]);
    return drop > GROSS.leastDrop;
  });
  return random
    .sample(loaded, Math.max(1, Math.round(GROSS.shareOfLines * lines.length)))
    .map((branch) => ({ branch, factor: GROSS.factors[random.index(GROSS.factors.length)] }));
}

/** The model with its taps and banks at `positions`, and its impedances multiplied by `factors`. */
export function trueGrid(model: Grid, positions: Positions, factors: ImpedanceFactors): Grid {
  const branches = model.branches.map((branch, at) => {
    const position = positions.taps[at];
    const { r, x, fromShunt, toShunt, tap, shift } = Number.isNaN(position) ? branch : parametersAt(branch, position);
    const charged = ({ g, b }: Admittance): Admittance => ({ g, b: b * factors.charging[at] });
    const impedance = { r: r * factors.resistance[at], x: x * factors.reactance[at] };
    return { ...branch, ...impedance, fromShunt: charged(fromShunt), toShunt: charged(toShunt), tap, shift };
  });
  const buses = [...model.buses];
  model.shunts.forEach((bank, at) => {
    const { g, b } = admittanceChange(bank, positions.shunts[at]);
    const bus = buses[bank.bus];
    buses[bank.bus] = { ...bus, shunt: { g: bus.shunt.g + g, b: bus.shunt.b + b } };
  });
  return { ...model, buses, branches };
}
