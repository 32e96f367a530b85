import { DcNetwork } from "../dynwatch/dcNetwork.ts";
import { figure, sensorsNamed } from "../estimation/report/phrases.ts";
import { DEFAULT_SETTINGS } from "../estimation/settings.ts";
import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";
import { securedThreshold, siteOf } from "./checks/securedSensors.ts";

/** One site may always be broken, and three more leave a majority. */
const SITES = 4;

export interface SecuringAdvice {
  /** Those to secure, beside any that are. */
  readonly sensors: readonly number[];
  /** The least share by which all load can be falsified before they reveal it. Null if they cannot. */
  readonly revealedShare: number | null;
  readonly message: string;
}

/**
 * The few active power meters that would show most plainly that all load is falsified: those that read the most
 * standard deviations in the model's own case. Injections come first, since flows on one path all say the same.
 */
export function adviseSecuring(grid: Grid, sensors: readonly Sensor[]): SecuringAdvice {
  const signal = usualPowers(grid, sensors).map((power, at) => Math.abs(power * grid.baseMva) / sensors[at].stdDev);
  const rank = (at: number): number => (sensors[at].secured ? 0 : sensors[at].branch === null ? 1 : 2);
  const chosen = new Map<number, number>();
  for (const at of [...sensors.keys()].sort((a, b) => rank(a) - rank(b) || signal[b] - signal[a])) {
    const site = siteOf(grid, sensors[at]);
    if (signal[at] > 1 && !chosen.has(site) && (chosen.size < SITES || sensors[at].secured)) chosen.set(site, at);
  }
  const rest = [...chosen.values()]
    .map((at) => signal[at])
    .sort((a, b) => b - a)
    .slice(1);
  const revealedShare = Math.sqrt(securedThreshold(1, DEFAULT_SETTINGS.falseAlarmRate)) / Math.hypot(...rest);
  if (!(revealedShare < 1)) {
    const message = "Securing sensors would reveal nothing here: it takes active power meters at two loaded sites.";
    return { sensors: [], revealedShare: null, message };
  }

  const advised = [...chosen.values()].filter((at) => !sensors[at].secured);
  const names = sensorsNamed(sensors, advised, "and");
  const opening = advised.length > 0 ? `Secure ${names}. The secured sensors would then` : "The secured sensors";
  const message =
    `${opening} reveal an attack that hides or invents about ${figure(100 * revealedShare)}% of the model's load, ` +
    `however slowly it creeps in, but not one that leaves their own readings as they are.`;
  return { sensors: advised, revealedShare, message };
}

/** What each active power meter reads in the model's own case, by the DC power flow. 0 for other sensors. */
function usualPowers(grid: Grid, sensors: readonly Sensor[]): number[] {
  const injection = new Float64Array(grid.buses.length);
  for (const { bus, p } of grid.injectors) injection[bus] += p;
  const flows = new DcNetwork(grid).flows(injection.slice());
  return sensors.map(({ kind, bus, branch, appliance }) => {
    if (kind !== "ACTIVE_POWER") return 0;
    if (appliance !== undefined) return grid.injectors.find((one) => one.bus === bus && one.id === appliance)?.p ?? 0;
    return (branch === null ? injection[bus] : flows[branch]) || 0;
  });
}
