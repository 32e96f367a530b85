import { checkSensors, type SensorInput } from "../../grid/checkSensors.ts";
import { quoted } from "../../grid/checkText.ts";
import type { Grid } from "../../grid/grid.ts";
import { SENSOR_KINDS, type Sensor, type SensorKind } from "../../grid/sensor.ts";
import { LineFault, LineFaults } from "../LineFaults.ts";
import { TextFile } from "../TextFile.ts";
import { sizeOfUnit, UNITS } from "../units.ts";
import { CsvTable, findColumns, keyOf, type Row } from "./CsvTable.ts";
import { Ids } from "./Ids.ts";
import { Numbers } from "./Numbers.ts";
import type { TableOptions } from "./tableOptions.ts";

const COLUMNS = {
  id: ["id", "sensorid", "sensor", "tag"],
  kind: ["kind", "type"],
  bus: ["bus", "busid"],
  branch: ["branch", "branchid"],
  std_dev: ["stddev", "stdev", "standarddeviation", "sigma"],
  scale: ["scale"],
  unit: ["unit", "units"],
};

type Column = keyof typeof COLUMNS;

const SHORT_KINDS: Readonly<Record<SensorKind, readonly string[]>> = {
  VOLTAGE_MAGNITUDE: ["v", "vm"],
  VOLTAGE_ANGLE: ["va"],
  ACTIVE_POWER: ["p"],
  REACTIVE_POWER: ["q"],
  CURRENT_MAGNITUDE: ["i", "im"],
  CURRENT_ANGLE: ["ia"],
};

/** What data frames and databases write in an empty cell of text. */
const NOTHING = /^(|-|nan|n\/?a|#n\/a|null|none)$/i;

export interface SensorTable {
  readonly sensors: readonly Sensor[];
  readonly warnings: readonly string[];
}

/** Reads a table of sensors. A `unit` applies to the reading after `scale`, and to `std_dev`. */
export async function readSensors(path: string, grid: Grid, options: TableOptions = {}): Promise<SensorTable> {
  const file = await TextFile.open(path, options.encoding);
  try {
    const isHeader = (cells: readonly string[]): boolean =>
      ["id", "kind", "bus"].every((column) => column in findColumns(cells, COLUMNS));
    return await readRows(await CsvTable.find(file, isHeader, "the columns id, kind and bus"), grid, options);
  } finally {
    await file.close();
  }
}

async function readRows(table: CsvTable, grid: Grid, options: TableOptions): Promise<SensorTable> {
  const { file, header } = table;
  const faults = new LineFaults(file.name);
  const rows: Row[] = [];
  try {
    for await (const row of table.rows()) rows.push(row);
  } catch (error) {
    faults.note(error);
  }
  if (rows.length === 0 && !faults.any) faults.add(header.line, "there are no sensors below the header.");

  const columns = findColumns(header.cells, COLUMNS);
  const cellOf = ({ cells }: Row, column: Column): string => cells.at(columns[column] ?? Infinity) ?? "";
  const numbers = new Numbers(table.delimiter, options);
  for (const row of rows) for (const column of ["std_dev", "scale"] as const) numbers.observe(cellOf(row, column));
  const [buses, branches] = [new Ids(grid.buses), new Ids(grid.branches)];

  const inputOf = (row: Row): SensorInput => {
    table.requireFit(row, 0);
    const [id, busText, branchText] = [cellOf(row, "id"), cellOf(row, "bus"), cellOf(row, "branch")];
    const numberOf = (column: Column): number => {
      const [cell, what] = [cellOf(row, column), `the ${column} of sensor ${quoted(id)}`];
      if (NOTHING.test(cell)) return NaN;
      if (!numbers.isNumber(cell))
        throw new LineFault(row.line, `${what} is ${quoted(cell)}; give a number, or nothing for the default.`);
      return numbers.read(cell, row.line, () => what);
    };
    const kind = kindNamed(cellOf(row, "kind"));
    const bus = grid.buses.at(buses.positionOf(busText) ?? Infinity);
    const branch = grid.branches.at(branches.positionOf(branchText) ?? Infinity)?.id;
    const unit = cellOf(row, "unit");
    const size =
      kind && bus && !NOTHING.test(unit) ? sizeOfUnit(unit, kind, { mva: grid.baseMva, kv: bus.baseKv ?? NaN }) : 1;
    if (size === undefined || Number.isNaN(size)) {
      const known = `use ${Object.keys(UNITS[kind ?? "ACTIVE_POWER"]).join(", ")} for ${kind ?? ""}`;
      const cure =
        size === undefined ? known : `bus ${busText} has no base voltage in the model, so use pu and a scale`;
      throw new LineFault(row.line, `sensor ${quoted(id)} has the unit ${quoted(unit)}; ${cure}.`);
    }
    const [stdDev, scale] = [numberOf("std_dev"), numberOf("scale")];
    return {
      id,
      kind: kind ?? cellOf(row, "kind"),
      bus: bus?.id ?? busText,
      branch: branch ?? (NOTHING.test(branchText) ? null : branchText),
      stdDev: Number.isNaN(stdDev) ? null : stdDev * size,
      scale: (Number.isNaN(scale) ? 1 : scale) * size,
    };
  };

  const read = rows.flatMap((row) => faults.attempt(() => ({ line: row.line, input: inputOf(row) })) ?? []);
  const inputs = read.map(({ input }) => input);
  const sensors = faults.include(() => checkSensors(grid, [], inputs, (at) => `${file.name} line ${read[at].line}`));
  faults.throwIfAny();

  const used = new Set(Object.values(columns));
  const unused = header.cells.filter((name, at) => name !== "" && !used.has(at)).map(quoted);
  const warning = `${file.name} line ${header.line}: these columns are not used: ${unused.join(", ")}.`;
  return { sensors: sensors ?? [], warnings: [...file.warnings, ...(unused.length > 0 ? [warning] : [])] };
}

function kindNamed(text: string): SensorKind | undefined {
  const key = keyOf(text);
  return SENSOR_KINDS.find((kind) => keyOf(kind) === key || SHORT_KINDS[kind].includes(key));
}
