import { checkSensors, type SensorInput } from "../../grid/checkSensors.ts";
import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import { busLabel } from "../../grid/labels.ts";
import { positionsOf } from "../../grid/positions.ts";
import { isAnalog, SENSOR_KINDS, type Sensor, type SensorKind } from "../../grid/sensor.ts";
import { LineFault, LineFaults } from "../LineFaults.ts";
import { sizeOfUnit, UNITS } from "../units.ts";
import { type CsvTable, findColumns, keyOf, type Row, USUAL_MOST_CELLS } from "./CsvTable.ts";
import { Numbers } from "./Numbers.ts";
import { openTable } from "./openTable.ts";
import { SensorPlaces } from "./SensorPlaces.ts";
import { NO_TABLE_LIMITS, type TableLimits, type TableOptions } from "./tableOptions.ts";

export const SENSOR_COLUMNS = {
  id: ["id", "sensorid", "sensor", "tag"],
  kind: ["kind", "type"],
  bus: ["bus", "busid"],
  branch: ["branch", "branchid"],
  shunt: ["shunt", "shuntid"],
  appliance: ["appliance", "applianceid"],
  std_dev: ["stddev", "stdev", "standarddeviation", "sigma"],
  scale: ["scale"],
  unit: ["unit", "units"],
  secured: ["secured"],
  source: ["source"],
};

type Column = keyof typeof SENSOR_COLUMNS;

const SHORT_KINDS: Readonly<Record<SensorKind, readonly string[]>> = {
  VOLTAGE_MAGNITUDE: ["v", "vm"],
  VOLTAGE_ANGLE: ["va"],
  ACTIVE_POWER: ["p"],
  REACTIVE_POWER: ["q"],
  CURRENT_MAGNITUDE: ["i", "im"],
  CURRENT_ANGLE: ["ia"],
  TAP_POSITION: ["tap"],
  SHUNT_STEPS: ["shunt", "steps"],
  BREAKER_STATUS: ["breaker", "status", "cb"],
};

/** What data frames and databases write in an empty cell of text. */
export const NOTHING = /^(|-|nan|n\/?a|#n\/a|null|none)$/i;
const YES = /^(true|t|yes|y|x|1([.,]0+)?)$/i;
const NO = /^(false|f|no|n|0([.,]0+)?)$/i;

export interface SensorTable {
  readonly sensors: readonly Sensor[];
  /** For each sensor, where in the field a gateway reads it. */
  readonly sources: readonly (string | null)[];
  readonly warnings: readonly string[];
}

/** Reads a table of sensors. A `unit` applies to the reading after `scale`, and to `std_dev`. */
export async function readSensors(
  path: string,
  grid: Grid,
  options: TableOptions = {},
  limits: TableLimits = NO_TABLE_LIMITS,
): Promise<SensorTable> {
  const isHeader = (cells: readonly string[]): boolean =>
    ["id", "kind", "bus"].every((column) => column in findColumns(cells, SENSOR_COLUMNS));
  const wanted = "the columns id, kind and bus";
  const table = await openTable(path, { isHeader, wanted, mostCells: USUAL_MOST_CELLS }, options);
  const { file, header } = table;
  const faults = new LineFaults(file.name);
  const columns = findColumns(header.cells, SENSOR_COLUMNS);
  const rows = await readRows(table, Object.values(columns), limits, faults).finally(() => file.close());

  const reader = new SensorRows(table, rows, grid, options);
  const read = rows.flatMap((row) => faults.attempt(() => ({ line: row.line, input: reader.inputOf(row) })) ?? []);
  const inputs = read.map(({ input }) => input);
  const sensors = faults.include(() => checkSensors(grid, [], inputs, (at) => `${file.name} line ${read[at].line}`));
  faults.throwIfAny();

  const used = new Set(Object.values(columns));
  const unused = header.cells.filter((name, at) => name !== "" && !used.has(at)).map(quoted);
  const warning = `${file.name} line ${header.line}: these columns are not used: ${unused.join(", ")}.`;
  return {
    sensors: sensors ?? [],
    sources: rows.map((row) => reader.stated(row, "source")),
    warnings: [...file.warnings, ...(unused.length > 0 ? [warning] : [])],
  };
}

/** The rows that fit the header, with only the cells that are `used`. */
async function readRows(
  table: CsvTable,
  used: readonly number[],
  limits: TableLimits,
  faults: LineFaults,
): Promise<Row[]> {
  const rows: Row[] = [];
  const width = Math.max(...used) + 1;
  try {
    for await (const row of table.rows()) {
      faults.attempt(() => {
        table.requireFit(row, 0);
        rows.push({ line: row.line, cells: row.cells.slice(0, width), texts: row.texts.slice(0, width) });
      });
      if (rows.length <= limits.sensors) continue;
      throw new GridtruthError("TOO_LARGE", `${table.file.name} has more than ${limits.sensors} sensors.`);
    }
  } catch (error) {
    faults.note(error);
  }
  if (rows.length === 0 && !faults.any) faults.add(table.header.line, "there are no sensors below the header.");
  return rows;
}

/** Turns rows into what the API takes. A cell that it cannot make sense of is passed on, for `checkSensors` to name. */
class SensorRows {
  private readonly grid: Grid;
  private readonly columns: Partial<Record<Column, number>>;
  private readonly numbers: Numbers;
  private readonly places: SensorPlaces;

  constructor({ header, delimiter }: CsvTable, rows: readonly Row[], grid: Grid, options: TableOptions) {
    this.grid = grid;
    this.columns = findColumns(header.cells, SENSOR_COLUMNS);
    this.places = new SensorPlaces(grid);
    this.numbers = new Numbers(delimiter, options);
    for (const row of rows)
      for (const column of ["std_dev", "scale"] as const) this.numbers.observe(this.cell(row, column));
  }

  inputOf(row: Row): SensorInput {
    const kind = kindNamed(this.cell(row, "kind"));
    const [bus, branch, shunt, appliance] = (["bus", "branch", "shunt", "appliance"] as const).map((column) =>
      this.places.has(column, this.text(row, column)) ? this.text(row, column) : this.stated(row, column),
    );
    const place = this.places.find({ bus, branch, shunt, appliance }, kind !== undefined && !isAnalog(kind));
    if (typeof place === "string") throw new LineFault(row.line, `sensor ${quoted(this.cell(row, "id"))} ${place}.`);
    const position = positionsOf(this.grid.buses).get(place.bus ?? "");
    const size = kind && position !== undefined ? this.sizeOfUnit(row, kind, position) : 1;
    const [stdDev, scale] = [this.number(row, "std_dev"), this.number(row, "scale")];
    return {
      id: this.text(row, "id"),
      kind: kind ?? this.cell(row, "kind"),
      ...place,
      bus: place.bus ?? this.cell(row, "bus"),
      stdDev: Number.isNaN(stdDev) ? null : stdDev * size,
      scale: (Number.isNaN(scale) ? 1 : scale) * size,
      secured: this.isSecured(row),
    };
  }

  stated(row: Row, column: Column): string | null {
    return NOTHING.test(this.cell(row, column)) ? null : this.cell(row, column);
  }

  private cell({ cells }: Row, column: Column): string {
    return cells.at(this.columns[column] ?? Infinity) ?? "";
  }

  private text({ texts }: Row, column: Column): string {
    return texts.at(this.columns[column] ?? Infinity) ?? "";
  }

  private number(row: Row, column: Column): number {
    const cell = this.stated(row, column);
    if (cell === null) return NaN;
    const what = `the ${column} of sensor ${quoted(this.cell(row, "id"))}`;
    if (this.numbers.isNumber(cell)) return this.numbers.read(cell, row.line, () => what);
    throw new LineFault(row.line, `${what} is ${quoted(cell)}; give a number, or nothing for the default.`);
  }

  private isSecured(row: Row): boolean {
    const cell = this.stated(row, "secured") ?? "no";
    if (YES.test(cell) || NO.test(cell)) return YES.test(cell);
    throw new LineFault(
      row.line,
      `sensor ${quoted(this.cell(row, "id"))} has ${quoted(cell)} under secured; write yes or no.`,
    );
  }

  private sizeOfUnit(row: Row, kind: SensorKind, bus: number): number {
    const unit = this.stated(row, "unit");
    if (unit === null || !isAnalog(kind)) return 1;
    const size = sizeOfUnit(unit, kind, { mva: this.grid.baseMva, kv: this.grid.buses[bus].baseKv ?? NaN });
    if (size !== undefined && !Number.isNaN(size)) return size;
    const cure =
      size === undefined
        ? `use ${Object.keys(UNITS[kind]).join(", ")} for ${kind}`
        : `bus ${busLabel(this.grid, bus)} has no base voltage in the model, so use pu and a scale`;
    throw new LineFault(row.line, `sensor ${quoted(this.cell(row, "id"))} has the unit ${quoted(unit)}; ${cure}.`);
  }
}

export function kindNamed(text: string): SensorKind | undefined {
  const key = keyOf(text);
  return SENSOR_KINDS.find((kind) => keyOf(kind) === key || SHORT_KINDS[kind].includes(key));
}
