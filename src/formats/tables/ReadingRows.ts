import { quoted } from "../../grid/checkText.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { LineFault, SharedFault, type LineFaults } from "../LineFaults.ts";
import type { TextFile } from "../TextFile.ts";
import { CsvTable, findColumns, type Row } from "./CsvTable.ts";
import { Ids } from "./Ids.ts";
import { Numbers } from "./Numbers.ts";
import { Quality } from "./Quality.ts";
import type { TableOptions } from "./tableOptions.ts";
import { Times } from "./Times.ts";

const COLUMNS = {
  time: ["time", "timestamp", "datetime", "timeutc", "timestamputc", "datetimeutc"],
  date: ["date"],
  sensor: ["sensor", "sensorid", "id", "tag", "tagname"],
  value: ["value", "reading"],
  quality: ["quality", "qualityflag", "flag", "status", "good", "valid"],
  openBranches: ["openbranches"],
};

type Columns = Partial<Record<keyof typeof COLUMNS, number>>;

/** What one row says of one instant: a value, or NaN, for each of some sensors. */
export interface Readings {
  readonly line: number;
  readonly time: number;
  readonly sensors: readonly number[];
  readonly values: readonly number[];
  /** Null where the row does not say. */
  readonly openBranches: readonly number[] | null;
}

const UNKNOWN_CURE = "Correct its name, or leave such readings out with --ignore-unknown.";

/** The rows of a table of readings, whether it is wide (a column for each sensor) or long (a row for each reading). */
export class ReadingRows {
  /** Of the latest pass. */
  quality: Quality;
  /** The names of the columns or sensors that are left out. */
  readonly unknownSensors = new Set<string>();
  private readonly table: CsvTable;
  private readonly options: TableOptions;
  private readonly sensors: readonly Sensor[];
  private readonly sensorIds: Ids;
  private readonly branchIds: Ids;
  private readonly numbers: Numbers;
  private readonly times: Times;
  private readonly columns: Columns;
  /** The columns that hold values, and in a wide table the sensor of each. */
  private readonly valueColumns: number[] = [];
  private readonly wideSensors: number[] = [];

  static async open(
    file: TextFile,
    grid: Grid,
    sensors: readonly Sensor[],
    options: TableOptions,
    faults: LineFaults,
  ): Promise<ReadingRows> {
    const isHeader = (cells: readonly string[]): boolean => {
      const { time, date } = findColumns(cells, COLUMNS);
      return cells.length > 1 && (time ?? date) !== undefined;
    };
    const table = await CsvTable.find(
      file,
      isHeader,
      "the column time, and either sensor and value or one for each sensor",
    );
    const rows = new ReadingRows(table, grid, sensors, options);
    try {
      await rows.findValueColumns(faults);
      await rows.survey();
    } catch (error) {
      faults.note(error);
    }
    return rows;
  }

  private constructor(table: CsvTable, grid: Grid, sensors: readonly Sensor[], options: TableOptions) {
    const names = table.header.cells;
    const ids = new Set(sensors.map(({ id }) => id));
    const all = findColumns(names, COLUMNS);
    const { time, date, openBranches } = findColumns(
      names.map((name, at) => (at > 0 && ids.has(name) ? "" : name)),
      COLUMNS,
    );
    const isLong = all.sensor !== undefined && all.value !== undefined && !ids.has(names[all.sensor]);
    this.columns = isLong ? all : { time, date, openBranches };
    this.table = table;
    this.options = options;
    this.sensors = sensors;
    this.sensorIds = new Ids(sensors);
    this.branchIds = new Ids(grid.branches);
    this.numbers = new Numbers(table.delimiter, options);
    this.times = new Times(names[time ?? date ?? 0], options);
    this.quality = new Quality(options.goodQuality);
  }

  get headerLine(): number {
    return this.table.header.line;
  }

  /** One pass over the table. A row with a fault is noted and skipped. */
  async *read(faults: LineFaults): AsyncGenerator<Readings> {
    this.times.rewind();
    this.quality = new Quality(this.options.goodQuality);
    try {
      for await (const row of this.table.rows()) {
        const readings = faults.attempt(() => this.readRow(row, faults));
        if (readings) yield readings;
      }
      this.quality.requirePlausible();
    } catch (error) {
      faults.note(error);
    }
  }

  private async findValueColumns(faults: LineFaults): Promise<void> {
    if (this.columns.value !== undefined) {
      this.valueColumns.push(this.columns.value);
      return;
    }
    const { cells, line } = this.table.header;
    const others = new Set(Object.values(this.columns));
    const strangers = [...cells.keys()].filter(
      (column) => !others.has(column) && this.sensorIds.positionOf(cells[column]) === undefined,
    );
    const hasNoSensor = cells.every((name) => this.sensorIds.positionOf(name) === undefined);
    if (hasNoSensor && findColumns(cells, COLUMNS).sensor !== undefined) {
      throw new LineFault(line, "a table with the column sensor also needs the column value.");
    }
    const remarks = await this.withoutNumbers(strangers);
    const taken = new Set<number>();
    cells.forEach((name, column) => {
      // A data frame writes its row numbers under no name.
      if (others.has(column) || /^(Unnamed: \d+)?$/.test(name)) return;
      if (remarks.has(column)) this.unknownSensors.add(name);
      const sensor = remarks.has(column) ? undefined : faults.attempt(() => this.sensorNamed(name, line));
      if (sensor === undefined) return;
      if (taken.has(sensor)) faults.add(line, `sensor ${quoted(name)} has more than one column.`);
      taken.add(sensor);
      this.valueColumns.push(column);
      this.wideSensors.push(sensor);
    });
  }

  /** A column that is no sensor's and holds no number, such as one of remarks, loses no reading if it is left out. */
  private async withoutNumbers(columns: readonly number[]): Promise<Set<number>> {
    const left = new Set(columns);
    for await (const { cells } of this.table.rows()) {
      for (const column of left) if (this.numbers.isNumber(cells.at(column) ?? "")) left.delete(column);
      if (left.size === 0) break;
    }
    return left;
  }

  /** Reads ahead until a number shows the decimal mark, and a date the order of day and month. */
  private async survey(): Promise<void> {
    let datesOpen = this.options.dateOrder === undefined;
    let lastTime = "";
    for await (const { cells } of this.table.rows()) {
      const time = this.timeOf(cells);
      if (datesOpen && time !== lastTime) datesOpen = this.times.observe((lastTime = time));
      if (!this.numbers.settled) for (const column of this.valueColumns) this.numbers.observe(cells.at(column) ?? "");
      if (!datesOpen && this.numbers.settled) return;
    }
  }

  private readRow(row: Row, faults: LineFaults): Readings | undefined {
    const { line, cells } = row;
    const { columns } = this;
    this.table.requireFit(row, Math.max(columns.sensor ?? 0, this.valueColumns.at(-1) ?? 0) + 1);
    let sensors = this.wideSensors;
    if (columns.sensor !== undefined) {
      // A row of a long table may hold only the open branches.
      const isStatusOnly = cells[columns.sensor] === "" && columns.openBranches !== undefined;
      const sensor = isStatusOnly ? undefined : this.sensorNamed(cells[columns.sensor], line);
      if (sensor === undefined && !isStatusOnly) return undefined;
      sensors = sensor === undefined ? [] : [sensor];
    }
    const time = this.times.read(this.timeOf(cells), line, columns.sensor === undefined ? -1 : (sensors.at(0) ?? -1));
    const counts = columns.quality === undefined || this.quality.isGood(cells.at(columns.quality) ?? "", line);
    const values = sensors.map((sensor, at) => {
      const what = (): string => `the reading of sensor ${quoted(this.sensors[sensor].id)}`;
      return counts ? (faults.attempt(() => this.numbers.read(cells[this.valueColumns[at]], line, what)) ?? NaN) : NaN;
    });
    return { line, time, sensors, values, openBranches: this.openBranchesOf(row, sensors.length > 0) };
  }

  private timeOf(cells: readonly string[]): string {
    const [date, time] = [this.columns.date, this.columns.time].map((column) => cells.at(column ?? Infinity) ?? "");
    const timeHasDate = /^\d+([-/])\w+\1\d/.test(time);
    return date === "" || time === "" || timeHasDate ? time || date : `${date} ${time}`;
  }

  private sensorNamed(name: string, line: number): number | undefined {
    const sensor = this.sensorIds.positionOf(name);
    if (sensor !== undefined) return sensor;
    if (!this.options.ignoreUnknown)
      throw new SharedFault(line, name, `there is no sensor ${quoted(name)}. ${UNKNOWN_CURE}`);
    this.unknownSensors.add(name);
    return undefined;
  }

  /** An empty cell says that none is open, except beside one reading of a long table, where it says nothing. */
  private openBranchesOf({ cells, line }: Row, hasReading: boolean): number[] | null {
    if (this.columns.openBranches === undefined) return null;
    const cell = cells.at(this.columns.openBranches) ?? "";
    if (cell === "") return hasReading && this.columns.sensor !== undefined ? null : [];
    if (/^(nan|n\/?a|#n\/a|null|bad)$/i.test(cell)) return null;
    if (/^(none|-)$/i.test(cell)) return [];
    const open = (cell.match(/\d+,0+(?!\S)|[^\s,;]+/g) ?? []).map((id) => {
      const branch = this.branchIds.positionOf(id);
      if (branch === undefined)
        throw new LineFault(line, `branch ${quoted(id)} is reported open, but the model does not have it.`);
      return branch;
    });
    return [...new Set(open)].sort((a, b) => a - b);
  }
}
