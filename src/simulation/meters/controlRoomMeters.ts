import { tapRange } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import { defaultStdDev, type Sensor } from "../../grid/sensor.ts";
import { powerAt } from "./exactReadings.ts";
import { solvePowerFlow } from "../flow/powerFlow.ts";
import { Random } from "../random.ts";

export interface ControlRoomPlan {
  readonly seed?: number;
  /** The share of tap changers, and of banks, whose position a sensor reports. */
  readonly reportedShare?: number;
}

/** The shares of buses with a voltage meter, and of branch ends with a flow meter. */
const METERED = { buses: 0.9, branchEnds: 0.8 };

/** Per unit. */
const VOLTAGE_STD_DEV = 0.004;

/** A power meter's stated noise is a share of the apparent power that it usually sees, plus a floor. */
const POWER_STD_DEV = { share: 0.01, floorMw: 0.3 };

/** SCADA as a control room has it. The analog meters come first, and are the same for any `reportedShare`. */
export function controlRoomMeters(grid: Grid, { seed = 1, reportedShare = 1 }: ControlRoomPlan = {}): Sensor[] {
  const random = new Random(seed, "control room meters");
  const someOf = <Item>(items: readonly Item[], share: number): Item[] => {
    const chosen = new Set(random.sample(items, items.length).slice(0, Math.round(share * items.length)));
    return items.filter((item) => chosen.has(item));
  };
  const usual = solvePowerFlow(grid);
  const powerMeter = (name: string, bus: number, branch: number | null): Sensor[] => {
    const { active, reactive } = powerAt(grid, usual, { bus, branch });
    const stdDev = POWER_STD_DEV.share * Math.hypot(active, reactive) * grid.baseMva + POWER_STD_DEV.floorMw;
    return [
      { id: `${name}-P`, kind: "ACTIVE_POWER", bus, branch, stdDev, scale: 1 },
      { id: `${name}-Q`, kind: "REACTIVE_POWER", bus, branch, stdDev, scale: 1 },
    ];
  };

  const voltages = someOf([...grid.buses.keys()], METERED.buses).map((bus): Sensor => {
    const id = `bus${grid.buses[bus].id}-V`;
    return { id, kind: "VOLTAGE_MAGNITUDE", bus, branch: null, stdDev: VOLTAGE_STD_DEV, scale: 1 };
  });
  const injecting = new Set(grid.injectors.map(({ bus }) => bus));
  const injections = grid.buses.flatMap(({ id }, bus) => (injecting.has(bus) ? powerMeter(`bus${id}`, bus, null) : []));
  const ends = grid.branches.flatMap(({ id, from, to }, branch) => [
    powerMeter(`from${id}`, from, branch),
    powerMeter(`to${id}`, to, branch),
  ]);
  return [
    ...voltages,
    ...injections,
    ...someOf(ends, METERED.branchEnds).flat(),
    ...someOf(tapSensors(grid), reportedShare),
    ...someOf(bankSensors(grid), reportedShare),
  ];
}

/** A sensor reports whole steps, so a tap that the model puts between two gets none. */
function tapSensors({ branches, baseMva }: Grid): Sensor[] {
  const kind = "TAP_POSITION";
  return branches.flatMap((transformer, branch) => {
    if (!Number.isInteger(tapRange(transformer)?.position)) return [];
    const { id, from } = transformer;
    return [{ id: `tap${id}`, kind, bus: from, branch, stdDev: defaultStdDev(kind, baseMva), scale: 1 }];
  });
}

function bankSensors({ shunts, baseMva }: Grid): Sensor[] {
  const kind = "SHUNT_STEPS";
  const stdDev = defaultStdDev(kind, baseMva);
  return shunts.map(({ id, bus }, shunt) => ({ id: `bank${id}`, kind, bus, branch: null, shunt, stdDev, scale: 1 }));
}
