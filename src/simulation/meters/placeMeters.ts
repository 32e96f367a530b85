import type { Grid } from "../../grid/grid.ts";
import { NOMINAL_NOISE, type Sensor, type SensorKind, unitsPerUnit } from "../../grid/sensor.ts";
import { Random } from "../random.ts";

export interface MeterPlan {
  readonly seed?: number;
  /** False for SCADA alone: generator buses then have an RTU like the others. */
  readonly phasors?: boolean;
  /** The share of meter sites to leave out, chosen at random. */
  readonly removedShare?: number;
}

/** One meter: the channels that it reports, at a bus or at a branch's end. */
interface Site {
  readonly name: string;
  readonly channels: Readonly<Record<string, SensorKind>>;
  readonly bus: number;
  readonly branch: number | null;
}

const PMU = { V: "VOLTAGE_MAGNITUDE", VA: "VOLTAGE_ANGLE", I: "CURRENT_MAGNITUDE", IA: "CURRENT_ANGLE" } as const;
const RTU = { V: "VOLTAGE_MAGNITUDE", P: "ACTIVE_POWER", Q: "REACTIVE_POWER" } as const;

/**
 * The paper's meters: a PMU on each generator bus, an RTU on every other bus that injects or draws power, and a flow
 * meter at one end of half the branches. Their noise is 0.001 per unit on the model's base, or 0.001 radian.
 */
export function placeMeters(grid: Grid, { seed = 1, phasors = true, removedShare = 0 }: MeterPlan = {}): Sensor[] {
  const random = new Random(seed, "meters");
  const sites = [...busSites(grid, phasors), ...branchSites(grid, random)];
  const removed = new Set(random.sample(sites, Math.round(removedShare * sites.length)));
  return sites
    .filter((site) => !removed.has(site))
    .flatMap(({ name, channels, bus, branch }) =>
      Object.entries(channels).map(([channel, kind]) => {
        const stdDev = NOMINAL_NOISE * unitsPerUnit(kind, grid.baseMva);
        return { id: `${name}-${channel}`, kind, bus, branch, stdDev, scale: 1 };
      }),
    );
}

function busSites(grid: Grid, phasors: boolean): Site[] {
  const injecting = new Set(grid.injectors.map(({ bus }) => bus));
  const generating = new Set(grid.injectors.filter(({ kind }) => kind === "GENERATOR").map(({ bus }) => bus));
  return grid.buses.flatMap(({ id }, bus): Site[] => {
    if (phasors && generating.has(bus)) return [{ name: `pmu${id}`, channels: PMU, bus, branch: null }];
    return injecting.has(bus) ? [{ name: `rtu${id}`, channels: RTU, bus, branch: null }] : [];
  });
}

function branchSites({ branches }: Grid, random: Random): Site[] {
  const metered = random.sample([...branches.keys()], Math.ceil(branches.length / 2)).sort((a, b) => a - b);
  return metered.map((branch) => {
    const { id, from, to } = branches[branch];
    return { name: `flow${id}`, channels: RTU, bus: random.chance(0.5) ? from : to, branch };
  });
}
