import type { Circuit } from "../../estimation/circuit.ts";
import type { Snapshot } from "../../estimation/snapshot.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import { isAnalog, type Sensor } from "../../grid/sensor.ts";
import { chiSquareUpperQuantile } from "../../numeric/distributions.ts";
import { type CommonRatio, commonRatio } from "../load/commonRatio.ts";
import { SHARE_OF_ALARMS } from "./falseAlarms.ts";

/** A scan of which a larger share of the other readings was rejected is not otherwise consistent. */
const MOST_REJECTED = 0.05;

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

/** The χ² of secured sensors' errors in standard deviations, as a share of its threshold. The worst site may be broken. */
export function contradictionOf(
  circuit: Circuit,
  secured: readonly number[],
  errorOf: (sensor: number) => number,
): number {
  const sites = new Map<number, { squares: number; count: number }>();
  for (const sensor of secured) {
    const site = siteOf(circuit.grid, circuit.sensors[sensor]);
    const { squares, count } = sites.get(site) ?? { squares: 0, count: 0 };
    sites.set(site, { squares: squares + (errorOf(sensor) ** 2 || 0), count: count + 1 });
  }
  const rest = [...sites.values()].sort((one, other) => other.squares - one.squares).slice(1);
  const total = (part: "squares" | "count"): number => rest.reduce((sum, site) => sum + site[part], 0);
  return rest.length === 0 ? 0 : total("squares") / securedThreshold(total("count"), circuit.settings.falseAlarmRate);
}

/** The test of the secured readings against what all the others imply. Null where there is nothing to compare. */
export function checkSecuredSensors(circuit: Circuit, scan: Scan, snapshot: Snapshot): Contradiction | null {
  const { sensors } = circuit;
  const { fit, estimate, anomalies, consistent } = snapshot;
  if (!fit || !estimate || !consistent || !sensors.some(({ secured }) => secured)) return null;
  const residual = fit.normalisedResiduals;
  const secured = [...sensors.keys()].filter(
    (at) => sensors[at].secured && isAnalog(sensors[at].kind) && Number.isFinite(residual[at]),
  );
  const rejected = anomalies.flatMap((anomaly) => (anomaly.kind === "BAD_DATA" ? anomaly.sensors : []));
  if (rejected.filter((at) => !sensors[at].secured).length > Math.max(2, MOST_REJECTED * sensors.length)) return null;

  const reading = scan.values.map((value, at) => value * sensors[at].scale);
  // The deviation of a reading less what the others imply: r / z if the fit left it out, and σ² z / r if it kept it.
  const stdDev = reading.map((value, at) => {
    const [own, ofResidual] = [sensors[at].stdDev, Math.abs((value - estimate.sensorValues[at]) / residual[at])];
    return Math.max(ofResidual, own ** 2 / ofResidual) || own;
  });
  const implied = reading.map((value, at) => value - residual[at] * stdDev[at]);
  const powers = secured.filter((at) => sensors[at].kind === "ACTIVE_POWER");
  const ratio = commonRatio(powers, implied, { mean: reading, stdDev });
  const left = (at: number): number => (implied[at] - (ratio?.ratio ?? 1) * reading[at]) / stdDev[at];
  const explains = contradictionOf(circuit, powers, left) < contradictionOf(circuit, powers, (at) => residual[at]) / 4;
  const misfit = Math.max(1, fit.chiSquare / fit.degreesOfFreedom || 0);
  return {
    evidence: contradictionOf(circuit, secured, (at) => residual[at]) / misfit,
    sensors: secured.sort((one, other) => Math.abs(residual[other]) - Math.abs(residual[one])),
    ratio: explains ? ratio : null,
  };
}
