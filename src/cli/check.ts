import { Command } from "commander";
import { DEFAULT_SETTINGS } from "../estimation/settings.ts";
import type { TableOptions } from "../formats/tables/tableOptions.ts";
import { Faults } from "../grid/errors.ts";
import { checkSettings } from "../estimation/checkSettings.ts";
import type { Bus, Grid } from "../grid/grid.ts";
import { isMrid } from "../grid/labels.ts";
import { positionsOf } from "../grid/positions.ts";
import { FOUND_FAULTS } from "./exitCodes.ts";
import { checkReport, type CheckReport } from "./files/checkReport.ts";
import { addFileOptions, zeroInjectionOption } from "./files/options.ts";
import { Outputs, toStandardOutput } from "./files/Outputs.ts";
import { type InputPaths, inputPaths, MODEL_HELP, readModelAt, readSensorsAt } from "./files/readInputs.ts";
import { counted, printable } from "./files/tell.ts";

const HELP = `
A critical sensor is one that no other can contradict, so that an error in it would go unseen.
A secured sensor is one whose reading an attacker cannot change.
Without SENSORS, the model's own measurements are checked.

Exit code: 0 fine, 1 failed, 2 bad input, 3 the sensors leave a live bus unobservable, or the power flow has no
solution at any load (or see --strict).

Example:
  gridtruth check grid.raw sensors.csv`;

/** What fits on a few lines. --json has them all. */
const MOST_IDS_SHOWN = 50;

interface Options extends TableOptions {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly zeroInjectionBuses?: readonly string[];
}

export function checkCommand(): Command {
  const command = new Command("check")
    .description("report on a model, what its sensors can see, which are critical, and which to secure")
    .argument("<model>", MODEL_HELP)
    .argument("[sensors]", "a table, as for estimate")
    .allowExcessArguments()
    .option("--json", "write the report as JSON, with its lists in full")
    .option("--strict", "also exit with 3 for a warning, a critical sensor, or a load that has no power flow")
    .addOption(zeroInjectionOption());
  return addFileOptions(command)
    .addHelpText("after", HELP)
    .action(() => check(inputPaths(command), command.opts()));
}

async function check(paths: InputPaths, options: Options): Promise<void> {
  const model = await readModelAt(paths.model, options);
  const sensors = await readSensorsAt(paths.sensors, model, options);
  const faults = new Faults();
  const settings = checkSettings(model.grid, DEFAULT_SETTINGS, options, faults);
  faults.throwIfAny();

  const report = await checkReport(model.grid, sensors, settings);
  const { powerFlow, observability } = report;
  const isUnfit = !powerFlow || (observability?.unobservableBuses.length ?? 0) > 0;
  const isFlawed =
    powerFlow?.loadShare !== 1 || report.model.warnings.length + (observability?.criticalSensors?.length ?? 0) > 0;
  if (isUnfit || (options.strict && isFlawed)) process.exitCode = FOUND_FAULTS;
  const text = options.json ? JSON.stringify(report, null, 2) : describe(report, model.grid).map(printable).join("\n");
  await Outputs.during([], () => toStandardOutput(`${text}\n`));
}

function describe(report: CheckReport, grid: Grid): string[] {
  const { model } = report;
  const branches = [
    counted(model.lines, "line"),
    counted(model.transformers, "transformer"),
    counted(model.switches, "switch", "switches"),
  ];
  const injectors = [
    counted(model.loads, "load"),
    counted(model.generators, "generator"),
    counted(model.converters, "converter"),
    counted(model.shunts, "shunt"),
  ];
  const base = `${Number(model.baseMva.toPrecision(6))} MVA`;
  return [
    `Model: ${counted(model.buses, "bus", "buses")} in ${counted(model.islands, "island")}, on a base of ${base}.`,
    `  ${counted(model.lines + model.transformers + model.switches, "branch", "branches")}: ${branches.join(", ")}.`,
    `  ${injectors.join(", ")}.`,
    `  Open branches: ${listed(model.openBranches, grid.branches)}.`,
    ...model.warnings.map((warning) => `  Warning: ${warning}`),
    ...describePowerFlow(report, grid),
    ...describeSensors(report, grid),
    ...(report.securing ? [`Attacks: ${report.securing.message}`] : []),
  ];
}

function describePowerFlow({ powerFlow }: CheckReport, { buses }: Grid): string[] {
  if (!powerFlow) return ["Power flow: no solution, even at light load. Check the impedances, ratios and setpoints."];
  const { loadShare, voltageRangePu, deadBuses } = powerFlow;
  const verdict = loadShare === 1 ? "solves" : `no solution at the model's load; solves at ${100 * loadShare}% of it`;
  const range = voltageRangePu
    ? `, with voltages from ${voltageRangePu.map((pu) => pu.toFixed(3)).join(" to ")} pu`
    : "";
  return [`Power flow: ${verdict}${range}.`, `  Buses without a source: ${listed(deadBuses, buses)}.`];
}

function describeSensors({ sensorCount, observability }: CheckReport, { buses }: Grid): string[] {
  if (sensorCount === 0) return ["Sensors: none. Give a table of sensors to check observability."];
  if (!observability) return [`Sensors: ${sensorCount}. What they can see is not checked without a power flow.`];
  const { unobservableBuses, zeroInjectionBuses, degreesOfFreedom, criticalSensors, statusReason } = observability;
  const isObservable = unobservableBuses.length === 0;
  return [
    `Sensors: ${sensorCount}, with ${counted(zeroInjectionBuses, "bus", "buses")} known to inject nothing.`,
    isObservable ? "  Every live bus is observable." : `  Unobservable buses: ${listed(unobservableBuses, buses)}.`,
    ...(degreesOfFreedom === null ? [] : [`  Redundancy: ${counted(degreesOfFreedom, "degree")} of freedom.`]),
    ...(criticalSensors === null ? [] : [`  Critical sensors: ${listed(criticalSensors)}.`]),
    ...(statusReason === null || isObservable ? [] : [`  ${statusReason}`]),
  ];
}

/** Each with its name, if it has one among the `items`. */
function listed(ids: readonly string[], items: readonly Pick<Bus, "id" | "name">[] = []): string {
  if (ids.length === 0) return "none";
  const shown = ids.slice(0, MOST_IDS_SHOWN).map((id) => {
    const name = items.at(positionsOf(items).get(id) ?? Infinity)?.name ?? id;
    if (name === id) return id;
    return isMrid(id) ? `${name} (${id})` : `${id} (${name})`;
  });
  return shown.join(", ") + (ids.length > shown.length ? ` and ${ids.length - shown.length} more` : "");
}
