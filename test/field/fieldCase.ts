import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readModel } from "../../src/formats/readModel.ts";
import { openInModel } from "../../src/grid/grid.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";

const KINDS = {
  V: "VOLTAGE_MAGNITUDE",
  VA: "VOLTAGE_ANGLE",
  P: "ACTIVE_POWER",
  Q: "REACTIVE_POWER",
  I: "CURRENT_MAGNITUDE",
  IA: "CURRENT_ANGLE",
};
const DEVICES = { pmu: ["V", "VA", "I", "IA"], rtu: ["V", "P", "Q"], flow: ["P", "Q"] };

const bySensor = (values, id) => values?.[id] ?? values?.["*"];

function sensorInputs({ sensors, stdDev, scale }) {
  return sensors.flatMap((text) => {
    const [device, place, ...suffix] = text.split(" ");
    const [bus, branch] = place.split("/");
    return (DEVICES[device] ?? [device]).map((kind) => {
      const id = [kind + place, ...suffix].join(" ");
      return { id, kind: KINDS[kind], bus, branch, stdDev: bySensor(stdDev, id), scale: bySensor(scale, id) ?? 1 };
    });
  });
}

/** The inputs of one check, as README.md describes it, and the truth behind them. */
export function prepare(folder, check) {
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const model = read(check.model);
  const grid = readModel(read(check.truthModel ?? check.model));
  const positionIn = (list, id) => list.findIndex((item) => item.id === id);
  const open = check.open ?? openInModel(grid).map((branch) => grid.branches[branch].id);
  const truth = solvePowerFlow(
    grid,
    open.map((id) => positionIn(grid.branches, id)),
  );

  const sensors = sensorInputs(check);
  const placed = sensors.map((sensor) => ({
    ...sensor,
    bus: positionIn(grid.buses, sensor.bus),
    branch: sensor.branch ? positionIn(grid.branches, sensor.branch) : null,
  }));
  const exact = exactReadings(grid, placed, truth, ((check.clockAngle ?? 0) * Math.PI) / 180);
  const values = sensors.map(({ id, kind }, index) => {
    if (check.missing?.includes(id) || check.missing?.includes("*")) return null;
    const onModelBase = kind === KINDS.I ? grid.baseMva / readModel(model).baseMva : 1;
    const reading = check.readings?.[id] ?? exact[index] * onModelBase;
    return reading * (bySensor(check.times, id) ?? 1) + (bySensor(check.plus, id) ?? 0);
  });
  return { model, grid, truth, sensors, values, openBranches: check.reportedOpen ?? open };
}
