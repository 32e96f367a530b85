import type { Grid } from "../../grid/grid.ts";
import { isAnalog, type Sensor, type SensorKind } from "../../grid/sensor.ts";
import { exactReadings } from "./exactReadings.ts";
import type { Flaw } from "../flaws.ts";
import type { GridState } from "../flow/gridState.ts";
import { Random } from "../random.ts";

export interface BrokenMeter {
  readonly sensor: number;
  readonly condition: "REVERSED" | "WRONG_RATIO" | "STUCK";
}

/** For each sensor: a healthy reading is gain · truth + offset + noise, in its kind's unit. */
export interface Biases {
  readonly gain: Float64Array;
  readonly offset: Float64Array;
}

/** Standard deviations. Most of a real meter's stated error is bias, and only `whiteShare` of it is fresh in each scan. */
const BIAS = { gain: 0.005, voltageGain: 0.003, offsetMw: 0.15, whiteShare: 0.3 };

/** Only a meter whose usual reading is `leastStdDevs` from zero breaks: elsewhere a wrong gain hardly shows. */
const BROKEN = { share: 0.01, leastStdDevs: 30, wrongRatio: 1.5 };
const CONDITIONS = ["REVERSED", "WRONG_RATIO", "STUCK"] as const;

/** A site is polled some time before the scan's stamp, and sends a value only once it has left its deadband. */
const LATE = { mostMs: 10_000, deadbandStdDevs: 0.5 };

const isPower = (kind: SensorKind): boolean => kind === "ACTIVE_POWER" || kind === "REACTIVE_POWER";

/** All that lies between a grid's quantities and the numbers in a scan. Values are as sent, before `scale`. */
export class Telemetry {
  readonly biases: Biases;
  /** Those that are broken by now. */
  brokenMeters: readonly BrokenMeter[] = [];
  private readonly sensors: readonly Sensor[];
  private readonly flaws: readonly Flaw[];
  private readonly seed: number;
  private readonly delays: Random;
  /** The exact readings of the last seconds, newest first, back to the last time that anything switched. */
  private recent: { readonly time: number; readonly exact: Float64Array }[] = [];
  private lastSent: Float64Array | null = null;

  constructor(sensors: readonly Sensor[], flaws: readonly Flaw[], seed: number) {
    this.sensors = sensors;
    this.flaws = flaws;
    this.seed = seed;
    this.delays = new Random(seed, "delays");
    const random = new Random(seed, "bias");
    const draw = (spread: (kind: SensorKind) => number): Float64Array =>
      Float64Array.from(sensors, ({ kind }) => (flaws.includes("bias") ? spread(kind) * random.normal() : 0));
    const gainSpread = (kind: SensorKind): number =>
      kind === "VOLTAGE_MAGNITUDE" ? BIAS.voltageGain : isPower(kind) || kind === "CURRENT_MAGNITUDE" ? BIAS.gain : 0;
    this.biases = {
      gain: draw(gainSpread).map((error) => 1 + error),
      offset: draw((kind) => (isPower(kind) ? BIAS.offsetMw : 0)),
    };
  }

  /** Breaks some power meters for good. `usual` is the state at the model's own load. */
  breakMeters(grid: Grid, usual: GridState): void {
    const { sensors } = this;
    const random = new Random(this.seed, "broken meters");
    const exact = exactReadings(grid, sensors, usual);
    const loaded = [...sensors.keys()].filter((sensor) => {
      const { kind, scale, stdDev } = sensors[sensor];
      return isPower(kind) && Math.abs(exact[sensor] * scale) > BROKEN.leastStdDevs * stdDev;
    });
    const count = Math.max(1, Math.round(BROKEN.share * sensors.filter(({ kind }) => isAnalog(kind)).length));
    this.brokenMeters = random
      .sample(loaded, count)
      .map((sensor, turn) => ({ sensor, condition: CONDITIONS[turn % CONDITIONS.length] }));
  }

  /** One scan's white noise. */
  drawNoise(random: Random): Float64Array {
    const share = this.flaws.includes("bias") ? BIAS.whiteShare : 1;
    return Float64Array.from(this.sensors, ({ kind, stdDev, scale }) =>
      isAnalog(kind) ? (share * stdDev * random.normal()) / scale : 0,
    );
  }

  /** Adds to `errors` what each site misses by being read early. Switching is reported at once. */
  addDelays(errors: Float64Array, time: number, exact: Float64Array, switched: boolean): void {
    const recent = [{ time, exact }, ...(switched ? [] : this.recent)];
    const oldest = recent.findIndex((earlier) => earlier.time <= time - LATE.mostMs);
    this.recent = oldest < 0 ? recent : recent.slice(0, oldest + 1);

    const readAt = new Map<number, number>();
    this.sensors.forEach(({ kind, bus }, sensor) => {
      // A phasor is stamped by its own clock.
      if (!isAnalog(kind) || kind.endsWith("ANGLE")) return;
      const when = readAt.get(bus) ?? time - this.delays.uniform(0, LATE.mostMs);
      readAt.set(bus, when);
      errors[sensor] += this.exactAt(sensor, when) - exact[sensor];
    });
  }

  /** What the meters make of exact readings. */
  measure(exact: Float64Array, errors: Float64Array): Float64Array {
    const { gain, offset } = this.biases;
    const values = exact.map((value, at) => gain[at] * value + offset[at] / this.sensors[at].scale + errors[at]);
    for (const { sensor, condition } of this.brokenMeters) {
      if (condition === "REVERSED") values[sensor] *= -1;
      if (condition === "WRONG_RATIO") values[sensor] *= BROKEN.wrongRatio;
    }
    return values;
  }

  /** Puts the last value sent back into `values` for each meter that is stuck, or still within its deadband. */
  holdValues(values: Float64Array): void {
    const { lastSent } = this;
    if (lastSent) {
      for (const { sensor, condition } of this.brokenMeters) {
        if (condition === "STUCK") values[sensor] = lastSent[sensor];
      }
    }
    if (lastSent && this.flaws.includes("late")) {
      this.sensors.forEach(({ kind, stdDev, scale }, at) => {
        const moved = Math.abs((values[at] - lastSent[at]) * scale);
        if (isAnalog(kind) && moved < LATE.deadbandStdDevs * stdDev) values[at] = lastSent[at];
      });
    }
    this.lastSent = values.slice();
  }

  private exactAt(sensor: number, time: number): number {
    const { recent } = this;
    const at = recent.findIndex((earlier) => earlier.time < time);
    if (at < 0) return recent[recent.length - 1].exact[sensor];
    const [after, before] = [recent[at - 1], recent[at]];
    const share = (time - before.time) / (after.time - before.time);
    return before.exact[sensor] + share * (after.exact[sensor] - before.exact[sensor]);
  }
}
