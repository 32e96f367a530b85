import { admittanceChange } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Circuit } from "../circuit.ts";
import { OhmsLaw } from "../model/ohmsLaw.ts";
import type { Fit } from "./leastSquares.ts";
import type { Residuals } from "./residuals.ts";

/** What a fit's readings say of the equipment, to first order and without a new fit. */
export interface EquipmentTests {
  /** For each of `network.tapped`, where all but its own prior puts it. The variance is infinite if nothing does. */
  readonly tapPosition: Float64Array;
  readonly tapVariance: Float64Array;
  /** For each of them, what one step does to the first row of its branch. */
  readonly tapPerStep: Float64Array;
  /** What χ² would gain with n steps of shunt s in is `shuntMisfit[shuntStart[s] + n]`. */
  readonly shuntStart: Int32Array;
  readonly shuntMisfit: Float64Array;
  /** For each bus that the model calls empty, by how much χ² is lower with a load there than without. */
  readonly loadGain: Float64Array;
}

/** In steps. A tap that is known no better than this is not known at all. */
export const UNKNOWN_TAP = 30;
/** A load is only looked for where its active and its reactive part are both known to within this, per unit. */
const UNKNOWN_LOAD = 1;

/** The circuit's covariance must be up to date, as `analyseResiduals` leaves it. */
export function testEquipment(circuit: Circuit, fit: Fit, residuals: Residuals): EquipmentTests {
  circuit.rows.assertOwner(fit);
  return { loadGain: testEmptyBuses(circuit, fit), ...testTaps(circuit, fit, residuals), ...testShunts(circuit, fit) };
}

/** A row with the residual r and the redundancy ρ would miss by r / ρ without its own weight, with the variance σ² / ρ. */
function testTaps(
  { network, rows }: Circuit,
  { premises, linearisedAt, residual }: Fit,
  { redundancy }: Residuals,
): Pick<EquipmentTests, "tapPosition" | "tapVariance" | "tapPerStep"> {
  const { expected, stdDev } = premises.taps;
  const tapPosition = Float64Array.from(network.tapped, (branch) => expected[branch]);
  const tapVariance = new Float64Array(tapPosition.length).fill(Infinity);
  const tapPerStep = new Float64Array(tapPosition.length);
  const law = new OhmsLaw(premises, linearisedAt, undefined);
  network.tapped.forEach((branch, at) => {
    if (!premises.wiring.closed[branch]) return;
    const row = rows.start[network.busCount + branch];
    const { perStep } = law.about(branch);
    tapPerStep[at] = perStep;
    const variance = (rows.stdDev[row] / perStep) ** 2 / redundancy[row] - stdDev[branch] ** 2;
    if (!(variance < UNKNOWN_TAP ** 2)) return;
    tapPosition[at] -= residual[row] / redundancy[row] / perStep;
    tapVariance[at] = Math.max(variance, Number.EPSILON);
  });
  return { tapPosition, tapVariance, tapPerStep };
}

/** Each shunt's admittance for each number of steps, per unit on the model's base, less that in the model. */
interface StepTable {
  readonly start: Int32Array;
  readonly admittance: Float64Array;
}

const stepTables = new WeakMap<Grid, StepTable>();

function stepTableOf(grid: Grid): StepTable {
  const known = stepTables.get(grid);
  if (known) return known;
  const start = new Int32Array(grid.shunts.length + 1);
  const admittances = grid.shunts.flatMap((shunt, at) => {
    start[at + 1] = start[at] + shunt.sections.length + 1;
    return Array.from({ length: shunt.sections.length + 1 }, (_, steps) => admittanceChange(shunt, steps));
  });
  const table = { start, admittance: Float64Array.from(admittances.flatMap(({ g, b }) => [g, b])) };
  stepTables.set(grid, table);
  return table;
}

// prettier-ignore
function testShunts({ grid, network, covariance, system }: Circuit, fit: Fit): Pick<EquipmentTests, "shuntStart" | "shuntMisfit"> {
  const { start, admittance: y } = stepTableOf(grid);
  const { state, multipliers } = fit;
  const steps = fit.premises.wiring.parameters.positions.shunts;
  const scale = grid.baseMva / network.baseMva;
  const misfit = new Float64Array(y.length / 2);
  grid.shunts.forEach(({ bus, removed }, shunt) => {
    if (removed) return;
    const [m00, m01, m11] = covariance.stiffnessAt(bus);
    const vr = scale * state[4 * bus], vi = scale * state[4 * bus + 1], law = system.place[bus] + 2;
    const now = 2 * (start[shunt] + Math.round(steps[shunt]));
    for (let at = start[shunt]; at < start[shunt + 1]; at++) {
      const g = y[2 * at] - y[now], b = y[2 * at + 1] - y[now + 1], er = g * vr - b * vi, ei = g * vi + b * vr;
      misfit[at] = 2 * (er * multipliers[law] + ei * multipliers[law + 1]) + m00 * er * er + 2 * m01 * er * ei + m11 * ei * ei;
    }
  });
  return { shuntStart: start, shuntMisfit: misfit };
}

function testEmptyBuses({ zeroInjection, covariance, system }: Circuit, fit: Fit): Float64Array {
  const { state, multipliers, premises } = fit;
  const gain = new Float64Array(zeroInjection.length);
  for (let bus = 0; bus < gain.length; bus++) {
    if (!zeroInjection[bus] || !premises.live[bus]) continue;
    if (premises.zeroInjection[bus]) {
      const [m00, m01, m11] = covariance.stiffnessAt(bus);
      const known = (m00 * m11 - m01 * m01) / (m00 + m11) > 1 / UNKNOWN_LOAD ** 2;
      const law = system.place[bus] + 2;
      if (known) gain[bus] = overMatrix(multipliers[law], multipliers[law + 1], m00, m01, m11);
    } else {
      const [rr, ii] = [covariance.varianceAtBus(bus, 0, 0, 1, 0), covariance.varianceAtBus(bus, 0, 0, 0, 1)];
      const ri = (covariance.varianceAtBus(bus, 0, 0, 1, 1) - rr - ii) / 2;
      gain[bus] = overMatrix(state[4 * bus + 2], state[4 * bus + 3], rr, ri, ii) || 0;
    }
  }
  return gain;
}

/** vᵀM⁻¹v, for v = (x, y) and a symmetric M. */
function overMatrix(x: number, y: number, m00: number, m01: number, m11: number): number {
  return (m11 * x * x - 2 * m01 * x * y + m00 * y * y) / (m00 * m11 - m01 * m01);
}
