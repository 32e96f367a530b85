import { quoted } from "../../../grid/checkText.ts";
import type { Grid } from "../../../grid/grid.ts";
import type { Sensor } from "../../../grid/sensor.ts";
import { LineFault, SharedFault, type LineFaults } from "../../LineFaults.ts";
import type { CsvTable, Row } from "../CsvTable.ts";
import { Ids } from "../Ids.ts";
import { Numbers } from "../Numbers.ts";
import type { TableOptions } from "../tableOptions.ts";
import { type Field, type Layout, timeIn, UNKNOWN_CURE } from "./layout.ts";
import { NO_VALUE } from "./partialScan.ts";
import { type Grade, gradeOfDoubt, Quality } from "./Quality.ts";
import { Times } from "./Times.ts";
import { Values } from "./Values.ts";

/** What one row says of one instant. */
export interface Readings {
  readonly line: number;
  readonly time: number;
  readonly sensors: number[];
  /** One for each of `sensors`, which may be `NO_VALUE`. */
  readonly values: number[];
  readonly suspect: number[];
  /** Null where the row does not say. */
  openBranches: readonly number[] | null;
}

/** Reads the rows of a table of readings whose layout is known. */
export class ReadingRows {
  readonly values: Values;
  /** The names of the columns or sensors that are left out. */
  readonly unknownSensors: Set<string>;
  /** The readings that their quality flag left out of the latest pass. */
  badCount = 0;
  private quality: Quality;
  private readonly table: CsvTable;
  private readonly layout: Layout;
  private readonly options: TableOptions;
  private readonly sensorIds: Ids;
  private readonly branchIds: Ids;
  private readonly numbers: Numbers;
  private readonly times: Times;
  /** Where every value has a time of its own, the columns may differ in length, and so may the rows. */
  private readonly leastCells: number;
  /** Up to the last column of times, which may have no heading. */
  private readonly clockCells: number;

  constructor(table: CsvTable, layout: Layout, grid: Grid, sensors: readonly Sensor[], options: TableOptions) {
    const [{ clock, fields }] = layout.groups;
    this.table = table;
    this.layout = layout;
    this.options = options;
    this.sensorIds = new Ids(sensors);
    this.branchIds = new Ids(grid.branches);
    this.numbers = new Numbers(table.delimiter, options);
    this.values = new Values(grid, sensors, this.numbers);
    this.times = new Times(table.header.cells[clock.time ?? clock.date ?? 0], options);
    this.quality = new Quality(options.goodQuality);
    this.unknownSensors = new Set(layout.unused);
    this.clockCells = layout.groups.reduce((most, group) => Math.max(most, (group.clock.time ?? 0) + 1), 0);
    this.leastCells = layout.groups.length > 1 ? 0 : Math.max(layout.sensor ?? 0, fields[fields.length - 1].value) + 1;
  }

  /** Whether a sensor's readings have times of their own, as against a place in every row. */
  get isByReading(): boolean {
    return this.layout.sensor !== undefined || this.layout.groups.length > 1;
  }

  /** Reads ahead until a number shows the decimal mark, and a date the order of day and month. */
  async survey(): Promise<void> {
    let datesOpen = this.options.dateOrder === undefined;
    let lastTime = "";
    for await (const { cells } of this.table.rows()) {
      for (const { clock, fields } of this.layout.groups) {
        const time = timeIn(cells, clock);
        if (datesOpen && time !== lastTime) datesOpen = this.times.observe((lastTime = time));
        if (!this.numbers.settled) for (const { value } of fields) this.numbers.observe(cells.at(value) ?? "");
      }
      if (!datesOpen && this.numbers.settled) return;
    }
  }

  /** One pass over the table. A row with a fault is noted and skipped. */
  async *read(faults: LineFaults): AsyncGenerator<Readings> {
    this.times.rewind();
    this.quality = new Quality(this.options.goodQuality);
    this.badCount = 0;
    try {
      for await (const row of this.table.rows()) {
        if (row.line === this.layout.unitsLine) continue;
        for (const readings of faults.attempt(() => this.readRow(row, faults)) ?? []) yield readings;
      }
      this.quality.requirePlausible();
    } catch (error) {
      faults.note(error);
    }
  }

  private readRow(row: Row, faults: LineFaults): Readings[] {
    const { line, cells, texts } = row;
    const { groups, sensor: sensorColumn, openBranches } = this.layout;
    this.table.requireFit(row, this.leastCells, this.clockCells);
    // A row of a long table may hold only the open branches.
    const isNamed = sensorColumn !== undefined && (cells[sensorColumn] !== "" || openBranches === undefined);
    const named = isNamed ? this.sensorNamed(texts[sensorColumn], line) : undefined;
    if (isNamed && named === undefined) return [];

    return groups.flatMap(({ clock, fields }, group) => {
      const written = timeIn(cells, clock);
      if (groups.length > 1 && written === "" && fields.every(({ value }) => !cells.at(value))) return [];
      const time = this.times.read(written, line, named ?? -1 - group);
      const readings: Readings = { line, time, sensors: [], values: [], suspect: [], openBranches: null };
      for (const field of fields) {
        const sensor = field.sensor ?? named;
        if (sensor !== undefined) faults.attempt(() => this.readField(row, field, sensor, readings));
      }
      if (group === 0) readings.openBranches = this.openBranchesOf(row, isNamed);
      return [readings];
    });
  }

  private readField({ cells, line }: Row, field: Field, sensor: number, readings: Readings): void {
    const written = cells.at(field.value) ?? "";
    const grade = this.gradeOf(cells, field, line);
    // An empty cell in a wide row says nothing, and a row that names its sensor but has no value says that there is none.
    if (written === "" && grade !== "BAD" && field.sensor !== undefined) return;
    if (grade === "BAD") this.badCount++;

    const isMarked = written.endsWith("?") && written.length > 1;
    const unit = typeof field.unit === "number" ? cells.at(field.unit) : field.unit;
    const value =
      grade === "BAD" ? NaN : this.values.read(isMarked ? written.slice(0, -1) : written, unit ?? "", sensor, line);
    readings.sensors.push(sensor);
    readings.values.push(Number.isNaN(value) ? NO_VALUE : value);
    if (!Number.isNaN(value) && (isMarked || grade === "SUSPECT")) readings.suspect.push(sensor);
  }

  private gradeOf(cells: readonly string[], { quality, doubt }: Field, line: number): Grade {
    const grade = quality === undefined ? "GOOD" : this.quality.gradeOf(cells.at(quality) ?? "", line);
    return grade === "GOOD" && doubt !== undefined ? gradeOfDoubt(cells.at(doubt) ?? "") : grade;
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
  private openBranchesOf({ cells, line }: Row, isBesideReading: boolean): number[] | null {
    if (this.layout.openBranches === undefined) return null;
    const cell = cells.at(this.layout.openBranches) ?? "";
    if (cell === "") return isBesideReading ? null : [];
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
