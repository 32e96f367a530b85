import { tapRange, USUAL_TAP_STEP } from "../../grid/equipment.ts";
import { type Channels, Quantity } from "../model/Channels.ts";
import { branchEquations, Input, Output, PARAMETERS, predict, type Prediction, slopesOf } from "../model/equations.ts";
import { Branch, Bus, type OperatingPoint } from "../model/operatingPoint.ts";
import { type Period, residualsAt } from "../model/period.ts";
import { FrontalSolver, type Site, type SitePosterior } from "./FrontalSolver.ts";
import { Row } from "./Row.ts";
import type { Unknowns } from "./Unknowns.ts";

/** Normal distributions. */
export interface Posterior {
  /** For each of the `Unknowns`. */
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  /** For each measuring channel, what its gain and offset together add to its mean reading. */
  readonly bias: Float64Array;
  readonly biasVariance: Float64Array;
  /** The offsets of each two sensors that measure one quantity on one branch, and their covariance. */
  readonly twins: { readonly one: number; readonly other: number; readonly covariance: number }[];
  /** For each bus, of the error that is common to all scans. */
  readonly magnitudeVariance: Float64Array;
  readonly angleVariance: Float64Array;
}

/** Per unit of voltage: how closely Ohm's law holds, and how much less for a branch that was open in every other scan. */
const LAW = { stdDev: 3e-6, perOpenShare: 1e-3 };

/**
 * In stated standard deviations. No mean is better than `floor`, since biases drift. A channel that missed some scans
 * saw another error of the snapshots than the rest did.
 */
const MEAN_ERROR = { floor: 0.02, perMissingShare: 0.5 };

/** A snapshot is taken to be within this of the truth, which holds what no reading determines. Flows in typical noises. */
const NEAR_TRUTH = { magnitude: 0.05, angle: 0.05, flow: 100 };

/** In typical noises. Below it a current's magnitude and angle are far from linear. */
const LEAST_CURRENT = 10;

/** What a deviation cannot pass, for each of the `PARAMETERS`. */
const LOWEST_DEVIATION = [-1, -0.9, -1, -0.1];
const HIGHEST_DEVIATION = [4, 4, 4, 0.1];

/** One period, linearised about the state that the fit has reached. */
interface Linearised extends Prediction {
  readonly period: Period;
  readonly point: OperatingPoint;
  readonly residuals: Float64Array;
}

/** Where the unknowns of one period lie in a site's matrix. Each has its partner, Q or the magnitude, after it. */
interface Places {
  readonly flow: number;
  readonly angle: readonly number[];
  readonly balance: readonly number[];
}

/**
 * Least squares over some periods at once, each with a state of its own, for the gains, offsets and deviations that
 * they share. Flows are unknowns, tied together by a multiplier for each bus's balance, so every equation belongs to
 * one bus or one branch, and the system has the pattern of the admittance matrix.
 */
export class StackedFit {
  readonly channels: Channels;
  readonly unknowns: Unknowns;
  readonly deviations: Float64Array;
  private readonly periods: readonly Period[];
  readonly points: readonly OperatingPoint[];
  private readonly noise: Float64Array;
  private readonly solver: FrontalSolver;
  private readonly row: Row;
  /** For each bus and then each branch, its channels that have a reading in some period. */
  private readonly heard: readonly (readonly number[])[];
  private readonly references: ReadonlySet<number>;
  private readonly unreported: { readonly tap: Float64Array; readonly bank: Float64Array };

  /** `noise` is each channel's in one scan, and `references` are the buses whose angle is given. */
  constructor(
    { channels, unknowns, references }: { channels: Channels; unknowns: Unknowns; references: ReadonlySet<number> },
    periods: readonly Period[],
    noise: Float64Array,
    deviations: Float64Array,
  ) {
    this.channels = channels;
    this.unknowns = unknowns;
    this.references = references;
    this.periods = periods;
    this.points = periods.map(({ buses, branches }) => ({ buses: buses.slice(), branches: branches.slice() }));
    this.noise = noise;
    this.deviations = deviations.slice();
    this.unreported = unreportedPlay(channels);
    this.solver = new FrontalSolver(channels.pattern, 4 * periods.length);
    this.row = new Row(this.solver);
    this.heard = channels.atSite.map((all) =>
      all.filter((channel) => periods.some(({ weights }) => weights[channel] > 0)),
    );
  }

  /** One step of Gauss-Newton. Each unknown has a prior of mean 0 and its standard deviation in `prior`. */
  step(prior: Float64Array): Posterior {
    const { channels, unknowns, deviations, solver, heard } = this;
    const { firstLaw, counts } = channels;
    const lines = this.periods.map((period, at): Linearised => {
      const prediction = predict(channels, this.points[at], deviations);
      return {
        ...prediction,
        period,
        point: this.points[at],
        residuals: residualsAt(channels, period, prediction.values),
      };
    });

    const posterior: Posterior = {
      mean: new Float64Array(unknowns.count),
      variance: prior.map((stdDev) => stdDev * stdDev),
      bias: new Float64Array(firstLaw),
      biasVariance: new Float64Array(firstLaw),
      twins: [],
      magnitudeVariance: new Float64Array(counts.buses),
      angleVariance: new Float64Array(counts.buses),
    };
    const usual = new Float64Array(firstLaw);
    for (const { values } of lines) for (let at = 0; at < firstLaw; at++) usual[at] += values[at] / lines.length;
    usual.forEach((value, channel) => {
      const { variance, biasVariance } = posterior;
      biasVariance[channel] = value * value * variance[unknowns.gain(channel)] + variance[unknowns.offset(channel)];
    });
    const siteAt = (site: number): Site => this.siteAt(site, lines, prior);
    solver.solve(heard.length, siteAt, (site, solved) => {
      this.readMeters(posterior, solved, heard[site], usual);
      if (site < counts.buses) return;
      this.readTwins(posterior, solved, heard[site]);
      this.readBranch(posterior, solved, site - counts.buses, 2 * heard[site].length);
    });
    this.readBuses(posterior, solver);
    return posterior;
  }

  /** Whether an unknown could have a value, give or take `doubt`. No line has a negative reactance, say. */
  allows(unknown: number, value: number, doubt: number): boolean {
    const at = unknown - this.unknowns.firstDeviation;
    const parameter = at % PARAMETERS.length;
    return at < 0 || (value + doubt >= LOWEST_DEVIATION[parameter] && value - doubt <= HIGHEST_DEVIATION[parameter]);
  }

  private siteAt(site: number, lines: readonly Linearised[], prior: Float64Array): Site {
    const { channels, unknowns, deviations, row } = this;
    const own = this.heard[site];
    const branch = site - channels.counts.buses;
    const { from, to } = branch < 0 ? { from: site, to: site } : channels.grid.branches[branch];
    const firstFlow = 2 * own.length + (branch < 0 ? 0 : PARAMETERS.length);
    const write = (fromAt: number, toAt: number): void => {
      own.forEach((channel, at) => {
        row.plus(2 * at, 1).shouldBe(0, prior[unknowns.gain(channel)]);
        row.plus(2 * at + 1, 1).shouldBe(0, prior[unknowns.offset(channel)]);
      });
      for (let parameter = 0; 2 * own.length + parameter < firstFlow; parameter++) {
        const unknown = unknowns.deviation(branch, parameter);
        row
          .plus(2 * own.length + parameter, 1)
          .shouldBe(-deviations[unknown - unknowns.firstDeviation], prior[unknown]);
      }
      lines.forEach((line, at) => {
        const angle = [fromAt + 2 * at, toAt + 2 * at];
        const balance = [angle[0] + 2 * lines.length, angle[1] + 2 * lines.length];
        const places = { flow: firstFlow + 2 * at, angle, balance };
        if (branch < 0) this.writeBus(row, line, site, own, places);
        else this.writeBranch(row, line, branch, own, places);
      });
    };
    return { own: firstFlow + 2 * lines.length, from, to, write };
  }

  private writeBus(row: Row, line: Linearised, bus: number, own: readonly number[], places: Places): void {
    const { flow, angle, balance } = places;
    const at = Bus.FIELDS * bus;
    const { buses } = line.point;
    const twiceMagnitude = 2 * buses[at + Bus.MAGNITUDE];
    row.plus(angle[0], 1).shouldBe(0, this.references.has(bus) ? LAW.stdDev : NEAR_TRUTH.angle);
    row.plus(angle[0] + 1, 1).shouldBe(0, NEAR_TRUTH.magnitude);
    this.holdFlow(row, flow, line.powers[2 * bus], line.powers[2 * bus + 1]);
    row
      .plus(flow, -1)
      .plus(angle[0] + 1, twiceMagnitude * buses[at + Bus.G])
      .joinsBalance(balance[0]);
    row
      .plus(flow + 1, -1)
      .plus(angle[0] + 1, -twiceMagnitude * buses[at + Bus.B])
      .joinsBalance(balance[0] + 1);
    row.loosenBalance(balance[0] + 1, this.unreported.bank[bus]);
    own.forEach((channel, index) => {
      this.writeReading(row, line, channel, 2 * index, angle[0], (byP, byQ) => row.plus(flow, byP).plus(flow + 1, byQ));
    });
  }

  private writeBranch(row: Row, line: Linearised, branch: number, own: readonly number[], places: Places): void {
    const { channels } = this;
    const { flow, angle, balance } = places;
    const { point, period, residuals } = line;
    const at = Branch.FIELDS * branch;
    const closed = point.branches[at + Branch.CLOSED];
    branchEquations(channels, point, this.deviations, branch, OUTPUTS, SLOPES);
    const plusOutput = (output: number, scale: number): Row => {
      const slope = output * Input.COUNT;
      for (let input = 0; input < PARAMETERS.length; input++)
        row.plus(2 * own.length + input, scale * SLOPES[slope + input]);
      row.plus(flow, scale * SLOPES[slope + Input.P]).plus(flow + 1, scale * SLOPES[slope + Input.Q]);
      row.plus(angle[0] + 1, scale * SLOPES[slope + Input.FROM_V]);
      return row.plus(angle[1] + 1, scale * SLOPES[slope + Input.TO_V]);
    };

    this.holdFlow(row, flow, point.branches[at + Branch.P], point.branches[at + Branch.Q]);
    if (closed === 0) return;
    for (let output = 0; output < Output.ANGLE_LAW; output++) {
      plusOutput(output, 1).joinsBalance(balance[output >> 1] + (output & 1));
    }
    for (const law of [0, 1]) {
      const channel = channels.firstLaw + 2 * branch + law;
      if (period.weights[channel] === 0) continue;
      const held = (closed * period.weights[channel]) / period.weight;
      const stdDev = LAW.stdDev + Math.abs(1 - held) * LAW.perOpenShare + law * this.unreported.tap[branch];
      if (law === 0) row.plus(angle[0], closed).plus(angle[1], -closed);
      plusOutput(Output.ANGLE_LAW + law, 1).shouldBe(residuals[channel], stdDev);
    }
    own.forEach((channel, index) => {
      const end = (channels.terminal[channel] - channels.counts.buses) & 1;
      this.writeReading(row, line, channel, 2 * index, angle[end], (byP, byQ) => {
        if (byP !== 0) plusOutput(2 * end, byP);
        if (byQ !== 0) plusOutput(2 * end + 1, byQ);
      });
    });
  }

  private holdFlow(row: Row, flow: number, P: number, Q: number): void {
    const stdDev = Math.abs(P) + Math.abs(Q) + NEAR_TRUTH.flow * this.channels.typicalNoise;
    row.plus(flow, 1).shouldBe(0, stdDev);
    row.plus(flow + 1, 1).shouldBe(0, stdDev);
  }

  /** residual = slopes · change of state + (gain − 1) · value + offset */
  private writeReading(
    row: Row,
    { period, point, powers, values, residuals }: Linearised,
    channel: number,
    gain: number,
    angle: number,
    plusPower: (byP: number, byQ: number) => void,
  ): void {
    const { quantity, terminal, bus, stdDev, typicalNoise } = this.channels;
    const weight = period.weights[channel];
    const P = powers[2 * terminal[channel]];
    const Q = powers[2 * terminal[channel] + 1];
    const isCurrent = quantity[channel] >= Quantity.CURRENT_MAGNITUDE;
    if (weight === 0 || (isCurrent && Math.hypot(P, Q) < LEAST_CURRENT * typicalNoise)) return;
    const slopes = slopesOf(quantity[channel], P, Q, point.buses[Bus.FIELDS * bus[channel] + Bus.MAGNITUDE]);
    plusPower(slopes[0], slopes[1]);
    row
      .plus(angle + 1, slopes[2])
      .plus(angle, slopes[3])
      .plus(gain, values[channel])
      .plus(gain + 1, 1);
    const lasting = (MEAN_ERROR.floor + MEAN_ERROR.perMissingShare * (1 - weight / period.weight)) * stdDev[channel];
    row.shouldBe(residuals[channel], Math.sqrt(this.noise[channel] ** 2 / weight + lasting ** 2));
  }

  private readMeters(posterior: Posterior, solved: SitePosterior, own: readonly number[], usual: Float64Array): void {
    const { mean, variance, bias, biasVariance } = posterior;
    own.forEach((channel, index) => {
      const [gain, offset, at, value] = [
        this.unknowns.gain(channel),
        this.unknowns.offset(channel),
        2 * index,
        usual[channel],
      ];
      mean[gain] = solved.mean[at];
      mean[offset] = solved.mean[at + 1];
      variance[gain] = solved.covariance(at, at);
      variance[offset] = solved.covariance(at + 1, at + 1);
      bias[channel] = value * mean[gain] + mean[offset];
      biasVariance[channel] = value * (value * variance[gain] + 2 * solved.covariance(at, at + 1)) + variance[offset];
    });
  }

  private readTwins({ twins }: Posterior, solved: SitePosterior, own: readonly number[]): void {
    const { channels, unknowns } = this;
    for (let a = 0; a < own.length; a++) {
      for (let b = a + 1; b < own.length; b++) {
        if (channels.quantity[own[a]] !== channels.quantity[own[b]]) continue;
        const covariance = solved.covariance(2 * a + 1, 2 * b + 1);
        twins.push({ one: unknowns.offset(own[a]), other: unknowns.offset(own[b]), covariance });
      }
    }
  }

  private readBranch({ mean, variance }: Posterior, solved: SitePosterior, branch: number, first: number): void {
    const { unknowns, deviations } = this;
    for (let parameter = 0; parameter < PARAMETERS.length; parameter++) {
      const unknown = unknowns.deviation(branch, parameter);
      const at = unknown - unknowns.firstDeviation;
      mean[unknown] = deviations[at] + solved.mean[first + parameter];
      variance[unknown] = solved.covariance(first + parameter, first + parameter);
      deviations[at] = Math.min(Math.max(mean[unknown], LOWEST_DEVIATION[parameter]), HIGHEST_DEVIATION[parameter]);
    }
    this.points.forEach(({ branches }, at) => {
      branches[Branch.FIELDS * branch + Branch.P] += solved.mean[first + PARAMETERS.length + 2 * at];
      branches[Branch.FIELDS * branch + Branch.Q] += solved.mean[first + PARAMETERS.length + 2 * at + 1];
    });
  }

  private readBuses({ magnitudeVariance, angleVariance }: Posterior, solver: FrontalSolver): void {
    const { grid } = this.channels;
    this.points.forEach(({ buses, branches }, at) => {
      for (let bus = 0; bus < grid.buses.length; bus++) {
        buses[Bus.FIELDS * bus + Bus.ANGLE] += solver.meanAt(bus, 2 * at);
        buses[Bus.FIELDS * bus + Bus.MAGNITUDE] += solver.meanAt(bus, 2 * at + 1);
        angleVariance[bus] += solver.varianceAt(bus, 2 * at) / this.points.length;
        magnitudeVariance[bus] += solver.varianceAt(bus, 2 * at + 1) / this.points.length;
      }
      grid.branches.forEach(({ from, to }, branch) => {
        const turn = solver.meanAt(from, 2 * at) - solver.meanAt(to, 2 * at);
        branches[Branch.FIELDS * branch + Branch.ACROSS] += branches[Branch.FIELDS * branch + Branch.CLOSED] * turn;
      });
    });
  }
}

const OUTPUTS = new Float64Array(Output.COUNT);
const SLOPES = new Float64Array(Output.COUNT * Input.COUNT);

/** A tap or a bank that no sensor reports may have stood half a step from where the snapshots put it. */
function unreportedPlay({ grid, sensors }: Channels): { tap: Float64Array; bank: Float64Array } {
  const taps = new Set(sensors.flatMap(({ kind, branch }) => (kind === "TAP_POSITION" ? [branch] : [])));
  const banks = new Set(sensors.map(({ shunt }) => shunt));
  const tap = Float64Array.from(grid.branches, (one, at) => (tapRange(one) && !taps.has(at) ? USUAL_TAP_STEP / 2 : 0));
  const bank = new Float64Array(grid.buses.length);
  grid.shunts.forEach(({ bus, sections }, at) => {
    if (!banks.has(at)) bank[bus] += Math.max(0, ...sections.map(({ b }) => Math.abs(b))) / 2;
  });
  return { tap, bank };
}
