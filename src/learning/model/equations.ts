import { type Channels, Quantity } from "./Channels.ts";
import { Branch, Bus, type OperatingPoint } from "./operatingPoint.ts";

/** A branch's parameters, in the order in which its deviations are listed. A deviation is its factor less 1. */
export const PARAMETERS = ["RESISTANCE", "REACTANCE", "CHARGING", "RATIO"] as const;

/** What follows from a branch's state: the power that enters at each end, and what Ohm's law leaves over. */
export const Output = { FROM_P: 0, FROM_Q: 1, TO_P: 2, TO_Q: 3, ANGLE_LAW: 4, MAGNITUDE_LAW: 5, COUNT: 6 } as const;

/** What those depend on, beside the angle across, which counts only in the angle's law. */
// prettier-ignore
export const Input = { RESISTANCE: 0, REACTANCE: 1, CHARGING: 2, RATIO: 3, P: 4, Q: 5, FROM_V: 6, TO_V: 7, COUNT: 8 } as const;

/**
 * The branch flow equations, which hold for a switch as well. With v the magnitude at `to` and u that behind the
 * ratio at `from`, the impedance loses (r + jx)·ℓ for ℓ = (P² + Q²)/v², and the voltage before it is a + jc in the
 * frame of v, for a = v + (rP + xQ)/v and c = (xP − rQ)/v. `slopes` gets a row of inputs for each output.
 */
// prettier-ignore
export function branchEquations(
  { grid }: Channels, { buses, branches }: OperatingPoint, deviations: Float64Array, branch: number,
  values: Float64Array, slopes?: Float64Array,
): void {
  const { from, to } = grid.branches[branch], at = Branch.FIELDS * branch, own = PARAMETERS.length * branch;
  const P = branches[at + Branch.P], Q = branches[at + Branch.Q], closed = branches[at + Branch.CLOSED];
  if (closed === 0) {
    values.fill(0);
    slopes?.fill(0);
    return;
  }
  const r0 = branches[at + Branch.R], r = r0 * (1 + deviations[own + Input.RESISTANCE]);
  const x0 = branches[at + Branch.X], x = x0 * (1 + deviations[own + Input.REACTANCE]);
  const charging = 1 + deviations[own + Input.CHARGING], ratio = 1 + deviations[own + Input.RATIO];
  const gf = branches[at + Branch.FROM_G], bf0 = branches[at + Branch.FROM_B], bf = bf0 * charging;
  const gt = branches[at + Branch.TO_G], bt0 = branches[at + Branch.TO_B], bt = bt0 * charging;
  const turns = 1 / (branches[at + Branch.TAP] * ratio);
  const u = turns * buses[Bus.FIELDS * from + Bus.MAGNITUDE], v = buses[Bus.FIELDS * to + Bus.MAGNITUDE];
  const l = (P * P + Q * Q) / (v * v), a = v + (r * P + x * Q) / v, c = (x * P - r * Q) / v;
  const before = Math.sqrt(a * a + c * c);
  values[Output.FROM_P] = P + r * l + gf * u * u;
  values[Output.FROM_Q] = Q + x * l - bf * u * u;
  values[Output.TO_P] = -P + gt * v * v;
  values[Output.TO_Q] = -Q - bt * v * v;
  values[Output.ANGLE_LAW] = branches[at + Branch.ACROSS] - Math.atan2(c, a);
  values[Output.MAGNITUDE_LAW] = closed * (u - v) - (before - v);
  if (!slopes) return;

  /** By the chain rule, from how one input moves each of the quantities above. */
  const set = (input: number, dP: number, dQ: number, du: number, dv: number, dr: number, dx: number, dB: number): void => {
    const dl = (2 * (P * dP + Q * dQ)) / (v * v) - (2 * l * dv) / v;
    const da = dv + (dr * P + r * dP + dx * Q + x * dQ - (a - v) * dv) / v;
    const dc = (dx * P + x * dP - dr * Q - r * dQ - c * dv) / v;
    slopes[Output.FROM_P * Input.COUNT + input] = dP + dr * l + r * dl + 2 * gf * u * du;
    slopes[Output.FROM_Q * Input.COUNT + input] = dQ + dx * l + x * dl - 2 * bf * u * du - dB * bf0 * u * u;
    slopes[Output.TO_P * Input.COUNT + input] = -dP + 2 * gt * v * dv;
    slopes[Output.TO_Q * Input.COUNT + input] = -dQ - 2 * bt * v * dv - dB * bt0 * v * v;
    slopes[Output.ANGLE_LAW * Input.COUNT + input] = (c * da - a * dc) / (before * before);
    slopes[Output.MAGNITUDE_LAW * Input.COUNT + input] = closed * (du - dv) + dv - (a * da + c * dc) / before;
  };
  set(Input.RESISTANCE, 0, 0, 0, 0, r0, 0, 0);
  set(Input.REACTANCE, 0, 0, 0, 0, 0, x0, 0);
  set(Input.CHARGING, 0, 0, 0, 0, 0, 0, 1);
  set(Input.RATIO, 0, 0, -u / ratio, 0, 0, 0, 0);
  set(Input.P, 1, 0, 0, 0, 0, 0, 0);
  set(Input.Q, 0, 1, 0, 0, 0, 0, 0);
  set(Input.FROM_V, 0, 0, turns, 0, 0, 0, 0);
  set(Input.TO_V, 0, 0, 0, 1, 0, 0, 0);
}

export interface Prediction {
  /** For each channel. NaN for one that measures nothing. */
  readonly values: Float64Array;
  /** Active and reactive, for each terminal. */
  readonly powers: Float64Array;
}

/** What each channel would read at an operating point, with exact meters. */
export function predict(channels: Channels, point: OperatingPoint, deviations: Float64Array): Prediction {
  const { grid, firstLaw, quantity, terminal, bus: busOf } = channels;
  const { buses } = point;
  const values = new Float64Array(channels.count);
  const firstEnd = 2 * grid.buses.length;
  const powers = new Float64Array(firstEnd + 4 * grid.branches.length);
  for (let bus = 0, at = 0; at < buses.length; bus++, at += Bus.FIELDS) {
    powers[2 * bus] = buses[at + Bus.G] * buses[at + Bus.MAGNITUDE] ** 2;
    powers[2 * bus + 1] = -buses[at + Bus.B] * buses[at + Bus.MAGNITUDE] ** 2;
  }
  const outputs = new Float64Array(Output.COUNT);
  grid.branches.forEach(({ from, to }, branch) => {
    branchEquations(channels, point, deviations, branch, outputs);
    const at = firstEnd + 4 * branch;
    powers[2 * from] += powers[at] = outputs[Output.FROM_P];
    powers[2 * from + 1] += powers[at + 1] = outputs[Output.FROM_Q];
    powers[2 * to] += powers[at + 2] = outputs[Output.TO_P];
    powers[2 * to + 1] += powers[at + 3] = outputs[Output.TO_Q];
    values[firstLaw + 2 * branch] = outputs[Output.ANGLE_LAW];
    values[firstLaw + 2 * branch + 1] = outputs[Output.MAGNITUDE_LAW];
  });
  for (let channel = 0; channel < firstLaw; channel++) {
    const [at, power] = [Bus.FIELDS * busOf[channel], 2 * terminal[channel]];
    const magnitude = buses[at + Bus.MAGNITUDE];
    values[channel] = measured(quantity[channel], powers[power], powers[power + 1], magnitude, buses[at + Bus.ANGLE]);
  }
  return { values, powers };
}

function measured(quantity: number, P: number, Q: number, magnitude: number, angle: number): number {
  switch (quantity) {
    case Quantity.VOLTAGE_MAGNITUDE:
      return magnitude;
    case Quantity.VOLTAGE_ANGLE:
      return Number.isNaN(magnitude) ? NaN : angle;
    case Quantity.ACTIVE_POWER:
      return P;
    case Quantity.REACTIVE_POWER:
      return Q;
    case Quantity.CURRENT_MAGNITUDE:
      return Math.sqrt(P * P + Q * Q) / magnitude;
    case Quantity.CURRENT_ANGLE:
      return angle - Math.atan2(Q, P);
    default:
      return NaN;
  }
}

/** How a quantity changes with its terminal's P and Q, and with its bus's magnitude and angle. */
export function slopesOf(quantity: number, P: number, Q: number, magnitude: number): readonly number[] {
  const square = P * P + Q * Q;
  switch (quantity) {
    case Quantity.VOLTAGE_MAGNITUDE:
      return BY_MAGNITUDE;
    case Quantity.VOLTAGE_ANGLE:
      return BY_ANGLE;
    case Quantity.ACTIVE_POWER:
      return BY_P;
    case Quantity.REACTIVE_POWER:
      return BY_Q;
    case Quantity.CURRENT_MAGNITUDE: {
      const current = Math.sqrt(square) / magnitude;
      return [(P * current) / square, (Q * current) / square, -current / magnitude, 0];
    }
    default:
      return [Q / square, -P / square, 0, 1];
  }
}

const BY_P = [1, 0, 0, 0];
const BY_Q = [0, 1, 0, 0];
const BY_MAGNITUDE = [0, 0, 1, 0];
const BY_ANGLE = [0, 0, 0, 1];
