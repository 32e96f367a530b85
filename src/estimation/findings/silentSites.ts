import { closedFlags } from "../../grid/islands.ts";
import { reportedOpen, type Scan } from "../../grid/scan.ts";
import { isAnalog } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";
import { Kind, readingsOf, without } from "../model/meters.ts";
import { withinHops } from "../model/network.ts";
import { premisesOf } from "../model/premises.ts";
import { terminalCurrents } from "../model/wiring.ts";
import { explain, type Explanation, type Inquiry, isConvincing } from "./explain.ts";

/** The sensors at one bus, or in one substation, which one device reads and sends. */
export interface Site {
  readonly buses: readonly number[];
  readonly sensors: readonly number[];
}

/** An explanation of the scan without the readings of the sites that have failed. */
export interface WithFailedSites {
  readonly explanation: Explanation | null;
  readonly failedSites: readonly Site[];
}

/**
 * A device that fails often sends zeros for all that it reads. So does one at a dead bus, and one whose load is idle.
 * The rest of the scan tells them apart: a site has failed if power flows there all the same.
 */
export async function explainDespiteZeros(inquiry: Inquiry): Promise<WithFailedSites> {
  const { circuit, scan, budget } = inquiry;
  const sites = sitesOfZeros(circuit, scan);
  const explainWithout = async (failedSites: readonly Site[]): Promise<WithFailedSites> => {
    const values = without(
      scan.values,
      failedSites.flatMap(({ sensors }) => sensors),
    );
    return { explanation: await explain({ ...inquiry, scan: { ...scan, values } }), failedSites };
  };
  if (sites.length === 0) return { explanation: await explain(inquiry), failedSites: [] };

  // No fit can bear a voltage of zero at a live bus, so such a site starts as failed, and any other as right.
  const { live } = premisesOf(
    circuit,
    readingsOf(circuit.meters, scan),
    closedFlags(circuit.grid, reportedOpen(circuit.grid, circuit.sensors, scan)),
    circuit.parameters,
  );
  const showsLiveBusDead = (sensor: number): boolean =>
    circuit.meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE && live[circuit.meters.bus[sensor]] === 1;
  const first = await explainWithout(sites.filter(({ sensors }) => sensors.some(showsLiveBusDead)));
  const failed = sites.filter((site) =>
    first.failedSites.includes(site) ? !isIdle(first.explanation, site) : isInTrouble(first.explanation, site),
  );
  const added = failed.filter((site) => !first.failedSites.includes(site));
  if (added.length === 0 && failed.length === first.failedSites.length) return first;

  budget.enter("secondSearch");
  const second = await explainWithout(failed);
  if (added.length === 0 || !first.explanation) return second;
  if (!second.explanation) return first;
  const { thresholds, trial } = first.explanation;
  const cost = thresholds.costOf(second.explanation.trial) + added.length * thresholds.finding;
  const { explanation } = second;
  const isBetter =
    cost < thresholds.costOf(trial) + thresholds.tie && !added.every((site) => isIdle(explanation, site));
  return isBetter
    ? { explanation, failedSites: failed.filter((site) => !added.includes(site) || !isIdle(explanation, site)) }
    : first;
}

/** Those with two or more analog readings, all exactly zero. A substation stands for its buses if all are like that. */
function sitesOfZeros({ grid, sensors, meters }: Circuit, { values }: Scan): Site[] {
  let zero = values.indexOf(0);
  while (zero >= 0 && !isAnalog(sensors[zero].kind)) zero = values.indexOf(0, zero + 1);
  if (zero < 0) return [];
  const atBus = grid.buses.map((): number[] => []);
  values.forEach((value, sensor) => Number.isNaN(value) || atBus[meters.bus[sensor]].push(sensor));
  const siteOf = (buses: readonly number[]): Site[] => {
    const read = buses.flatMap((bus) => atBus[bus]);
    const analog = read.filter((sensor) => isAnalog(sensors[sensor].kind));
    if (analog.length < 2 || analog.some((sensor) => values[sensor] !== 0)) return [];
    return [{ buses, sensors: read.filter((sensor) => values[sensor] === 0).sort((a, b) => a - b) }];
  };
  const stations = grid.substations.map((): number[] => []);
  grid.buses.forEach(({ substation }, bus) => substation === undefined || stations[substation].push(bus));
  const whole = stations.flatMap(siteOf);
  const taken = new Set(whole.flatMap(({ buses }) => buses));
  return [...whole, ...atBus.flatMap((_, bus) => (taken.has(bus) ? [] : siteOf([bus])))];
}

/** Whether the other readings show that no current flows at a site. They do not where they leave it undetermined. */
function isIdle(explanation: Explanation | null, { buses }: Site): boolean {
  if (!explanation) return false;
  const { network, meters } = explanation.trials.circuit;
  const { premises, state } = explanation.trial.fit;
  const current = terminalCurrents(premises.wiring, state);
  return buses.every((bus) => {
    if (!premises.live[bus]) return true;
    if (premises.holds?.angle[bus] || premises.holds?.magnitude[bus]) return false;
    const ends = network.branchesAt[bus].map((k) => network.busCount + 2 * k + Number(network.from[k] !== bus));
    return ends.every((end) => Math.hypot(current[2 * end], current[2 * end + 1]) < meters.typicalNoise);
  });
}

/** Whether a site that was believed has findings at it or beside it. */
function isInTrouble(explanation: Explanation | null, { buses }: Site): boolean {
  if (!explanation || !isConvincing(explanation)) return true;
  const { network, meters, grid } = explanation.trials.circuit;
  const { rejected, flipped, loadedBuses, freedTaps, switchedShunts } = explanation.trial;
  const around = withinHops(network, buses, 1);
  return [
    ...rejected.map((sensor) => meters.bus[sensor]),
    ...[...flipped, ...freedTaps].flatMap((branch) => [network.from[branch], network.to[branch]]),
    ...switchedShunts.map(([shunt]) => grid.shunts[shunt].bus),
    ...loadedBuses,
  ].some((bus) => around.has(bus));
}
