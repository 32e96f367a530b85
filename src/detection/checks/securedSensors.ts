import type { Circuit } from "../../estimation/circuit.ts";
import type { Snapshot } from "../../estimation/snapshot.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import { isAnalog, type Sensor } from "../../grid/sensor.ts";
import { chiSquareUpperQuantile } from "../../numeric/distributions.ts";
import { sumOf } from "../load/averages.ts";
import { type CommonRatio, commonRatio } from "../load/commonRatio.ts";
import { SHARE_OF_ALARMS } from "./falseAlarms.ts";

/** A scan of which a larger share of the other readings was rejected is not otherwise consistent. */
const MOST_REJECTED = 0.05;

/** An alarm that stands goes on down to this share of the evidence that raised it, so that it does not flicker. */
const HYSTERESIS = 1 / 4;

export interface Contradiction {
  readonly evidence: number;
  /** The secured sensors that were compared, worst first. */
  readonly sensors: readonly number[];
  /** Reported over real power, if one such ratio explains most of the contradiction. */
  readonly ratio: CommonRatio | null;
}

/** Sensors that fail together share a site: a substation, or a bus in none. */
export function siteOf({ buses }: Grid, { bus }: Sensor): number {
  return buses[bus].substation ?? -1 - bus;
}

export function securedThreshold(sensorCount: number, falseAlarmRate: number): number {
  return chiSquareUpperQuantile(falseAlarmRate * SHARE_OF_ALARMS.secured, sensorCount);
}

/** A reading and its standard deviation as the fit took them, with what history has taught, in the sensor's unit. */
export function calibrated({ meters }: Circuit, { values }: Scan, at: number): { value: number; own: number } {
  const unit = meters.units[at];
  return { value: (values[at] * meters.factor[at] - meters.offset[at]) * unit, own: meters.stdDev[at] * unit };
}

type ErrorOf = (sensor: number) => number;

/** The worst site may be broken, so it is never counted. */
function withoutWorstSite({ grid, sensors }: Circuit, secured: readonly number[], errorOf: ErrorOf): number[] {
  const squares = new Map<number, number>();
  const site = (sensor: number): number => siteOf(grid, sensors[sensor]);
  for (const at of secured) squares.set(site(at), (squares.get(site(at)) ?? 0) + (errorOf(at) ** 2 || 0));
  const worst = [...squares].sort((one, other) => other[1] - one[1]).at(0)?.[0];
  return secured.filter((at) => site(at) !== worst);
}

/** The χ² of secured sensors' errors in standard deviations, as a share of its threshold. */
export function contradictionOf(circuit: Circuit, secured: readonly number[], errorOf: ErrorOf): number {
  const rest = withoutWorstSite(circuit, secured, errorOf);
  const squares = sumOf(rest, (at) => errorOf(at) ** 2 || 0);
  return squares && squares / securedThreshold(rest.length, circuit.settings.falseAlarmRate);
}

/**
 * The test of the secured readings against what all the others imply: for any errors, and more keenly for one ratio
 * that all active powers share. Null where there is nothing to compare.
 */
export function checkSecuredSensors(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  isAlarmed: boolean,
): Contradiction | null {
  const { sensors } = circuit;
  const { fit, estimate, anomalies, consistent } = snapshot;
  if (!fit || !estimate || !consistent || !sensors.some(({ secured }) => secured)) return null;
  const residual = fit.normalisedResiduals;
  const secured = [...sensors.keys()].filter(
    (at) => sensors[at].secured && isAnalog(sensors[at].kind) && Number.isFinite(residual[at]),
  );
  const rejected = anomalies.flatMap((anomaly) => (anomaly.kind === "BAD_DATA" ? anomaly.sensors : []));
  if (rejected.filter((at) => !sensors[at].secured).length > Math.max(2, MOST_REJECTED * sensors.length)) return null;

  const [reading, stdDev, implied] = [0, 1, 2].map(() => new Float64Array(sensors.length));
  for (const at of secured) {
    const { value, own } = calibrated(circuit, scan, at);
    // The deviation of a reading less what the others imply: r / z if the fit left it out, and σ² z / r if it kept it.
    const ofResidual = Math.abs((value - estimate.sensorValues[at]) / residual[at]);
    stdDev[at] = Math.max(ofResidual, own ** 2 / ofResidual) || own;
    [reading[at], implied[at]] = [value, value - residual[at] * stdDev[at]];
  }
  const powers = secured.filter((at) => sensors[at].kind === "ACTIVE_POWER");
  const errorOf = (at: number): number => residual[at];
  const ratio = commonRatio(powers, implied, { mean: reading, stdDev });
  const left = (at: number): number => (implied[at] - (ratio?.ratio ?? 1) * reading[at]) / stdDev[at];
  const explains =
    contradictionOf(circuit, powers, left) < Math.max(1 / 2, contradictionOf(circuit, powers, errorOf) / 4);
  const ofRest = commonRatio(withoutWorstSite(circuit, powers, errorOf), implied, { mean: reading, stdDev });
  const threshold = securedThreshold(1, circuit.settings.falseAlarmRate) * (isAlarmed ? HYSTERESIS : 1);
  const byRatio = ofRest ? ((ofRest.ratio - 1) / ofRest.stdDev) ** 2 / threshold : 0;
  const misfit = Math.max(1, fit.chiSquare / fit.degreesOfFreedom || 0);
  return {
    evidence: Math.max(contradictionOf(circuit, secured, errorOf), byRatio) / misfit,
    sensors: secured.sort((one, other) => Math.abs(residual[other]) - Math.abs(residual[one])),
    ratio: explains ? ratio : null,
  };
}
