import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import { isAnalog, type Sensor } from "../../grid/sensor.ts";
import { LineFaults } from "../LineFaults.ts";
import { scratchFile } from "../scratchFile.ts";
import { type CsvTable, type TableKind, USUAL_MOST_CELLS } from "./CsvTable.ts";
import { Ids } from "./Ids.ts";
import { openTable } from "./openTable.ts";
import { findLayout, isReadingsHeader } from "./readings/findLayout.ts";
import { HeldValues } from "./readings/HeldValues.ts";
import { NO_VALUE, type PartialScan } from "./readings/partialScan.ts";
import { ReadingRows, type Readings } from "./readings/ReadingRows.ts";
import { ScanStore } from "./readings/ScanStore.ts";
import { NO_TABLE_LIMITS, type TableLimits, type TableOptions } from "./tableOptions.ts";

/** Scans that have been checked, and can be read oldest first without holding them all. */
export interface ScanSource {
  readonly count: number;
  readonly warnings: readonly string[];
  scans(): AsyncIterable<Scan> | Iterable<Scan>;
  close(): Promise<void>;
}

/** Enough to recognise the kind of name. */
const MOST_NAMES_LISTED = 5;

/** A date, a time, a value with a decimal comma, a quality and a unit, and room to spare. */
const MOST_CELLS_PER_SENSOR = 8;

/** What a table is read for. */
interface Purpose {
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  readonly options: TableOptions;
  readonly limits: TableLimits;
}

interface Tally {
  /** For each sensor. */
  readonly readings: Uint32Array;
  /** The scans that say nothing of most of the meters that earlier ones had. */
  sparseScans: number;
}

/** Checks a whole table of readings before it gives out any scan, so that a fault on its last line wastes no work. */
export async function openReadings(
  path: string,
  grid: Grid,
  sensors: readonly Sensor[],
  options: TableOptions = {},
  limits: TableLimits = NO_TABLE_LIMITS,
): Promise<ScanSource> {
  const ids = new Ids(sensors);
  const kind: TableKind = {
    isHeader: (cells) => isReadingsHeader(cells, ids),
    wanted: "the column time, and either sensor and value or one for each sensor",
    mostCells: USUAL_MOST_CELLS + MOST_CELLS_PER_SENSOR * sensors.length,
  };
  const table = await openTable(path, kind, options);
  const faults = new LineFaults(table.file.name);
  let source: ReadingTable | undefined;
  try {
    const rows = new ReadingRows(table, await findLayout(table, ids, options, faults), grid, sensors, options);
    await rows.survey();
    faults.throwIfAny();
    source = new ReadingTable(table, rows, { grid, sensors, options, limits });
    await source.check();
    return source;
  } catch (error) {
    await (source ?? table.file).close();
    faults.note(error);
    faults.throwIfAny();
    throw error;
  }
}

class ReadingTable implements ScanSource {
  count = 0;
  warnings: readonly string[] = [];
  private readonly table: CsvTable;
  private readonly rows: ReadingRows;
  private readonly purpose: Purpose;
  /** Only for a table that is not in order of time. */
  private store: ScanStore | null = null;

  constructor(table: CsvTable, rows: ReadingRows, purpose: Purpose) {
    this.table = table;
    this.rows = rows;
    this.purpose = purpose;
  }

  async check(): Promise<void> {
    const { file, header } = this.table;
    let faults = new LineFaults(file.name);
    let tally = await this.tally(this.inFileOrder(faults));
    if (!tally) {
      faults = new LineFaults(file.name);
      tally = await this.tally((await this.sortOnDisk(faults)).scans());
    }
    if (!faults.any && !tally?.readings.some((count) => count > 0))
      faults.add(header.line, "there are no readings below the header.");
    faults.throwIfAny();
    if (tally) this.warnings = [...file.warnings, ...this.remarksOn(tally).map((remark) => `${file.name}: ${remark}.`)];
  }

  async *scans(): AsyncGenerator<Scan> {
    const { grid, sensors, options } = this.purpose;
    const faults = new LineFaults(this.table.file.name);
    const held = new HeldValues(grid, sensors, options, this.rows.isByReading);
    for await (const scan of this.store?.scans() ?? this.inFileOrder(faults)) {
      // The file may have changed since it was checked.
      faults.throwIfAny();
      yield held.complete(scan);
    }
  }

  async close(): Promise<void> {
    await this.store?.close();
    await this.table.file.close();
  }

  /** Null as soon as time runs backwards. */
  private async tally(scans: AsyncIterable<PartialScan> | Iterable<PartialScan>): Promise<Tally | null> {
    const { sensors } = this.purpose;
    const tally = { readings: new Uint32Array(sensors.length), sparseScans: 0 };
    let latest = -Infinity;
    this.count = 0;
    for await (const { time, values } of scans) {
      if (time < latest) return null;
      latest = time;
      this.requireRoomFor(++this.count);
      let surplus = 0;
      for (let sensor = 0; sensor < values.length; sensor++) {
        const isSaid = !Number.isNaN(values[sensor]);
        if (tally.readings[sensor] > 0 && isAnalog(sensors[sensor].kind)) surplus += isSaid ? 1 : -1;
        if (isSaid && values[sensor] !== NO_VALUE) tally.readings[sensor]++;
      }
      if (surplus < 0) tally.sparseScans++;
    }
    return tally;
  }

  private remarksOn({ readings, sparseScans }: Tally): string[] {
    const { sensors, options } = this.purpose;
    const { unknownSensors, values, badCount } = this.rows;
    const silent = sensors.filter((_, sensor) => readings[sensor] === 0).map(({ id }) => id);
    const sparse =
      `${sparseScans} of the ${this.count} times lack most of the readings. If the table lists only changes, ` +
      "give --hold, which keeps each value until the next; --round-time gathers times that are close into one scan";
    return [
      ...listed("these sensors have no reading", silent),
      ...listed("these are not sensors, and are left out", [...unknownSensors]),
      ...listed("these are converted from the table's unit to their sensor's", [...values.converted]),
      ...listed("these are taken as they stand, as their unit cannot be checked against their scale", [
        ...values.unchecked,
      ]),
      ...(badCount > 0 ? [`readings left out for their quality flag: ${badCount}`] : []),
      ...(sparseScans > 0 && !options.hold && options.holdFor === undefined ? [sparse] : []),
    ];
  }

  private requireRoomFor(scanCount: number): void {
    const { sensors, limits } = this.purpose;
    const most = Math.min(limits.scans, Math.floor(limits.values / sensors.length));
    if (scanCount <= most) return;
    const cure = "Gather them with --round-time, or send the table with gridtruth import.";
    throw new GridtruthError("TOO_LARGE", `${this.table.file.name} has more than ${most} different times. ${cure}`);
  }

  /** Joins neighbouring rows of one time. */
  private async *inFileOrder(faults: LineFaults): AsyncGenerator<PartialScan> {
    let scan: PartialScan | undefined;
    for await (const row of this.rows.read(faults)) {
      if (scan?.time !== row.time) {
        if (scan) yield scan;
        scan = { time: row.time, values: new Float64Array(this.purpose.sensors.length).fill(NaN), openBranches: null };
      }
      this.merge(row, scan, 0, faults);
    }
    if (scan) yield scan;
  }

  private async sortOnDisk(faults: LineFaults): Promise<ScanStore> {
    const sensorCount = this.purpose.sensors.length;
    const store = (this.store = new ScanStore(await scratchFile(), sensorCount));
    for await (const row of this.rows.read(faults)) {
      const [first, length] = row.sensors.length <= 1 ? [row.sensors.at(0) ?? 0, row.sensors.length] : [0, sensorCount];
      store.update(row.time, first, length, (part) => this.merge(row, part, first, faults));
      this.requireRoomFor(store.count);
    }
    return store;
  }

  /**
   * A row may repeat what is known, but not contradict it, except that where times are rounded the last of a sensor's
   * readings in one scan stands. The scan's values start at the sensor `first`.
   */
  private merge(row: Readings, scan: PartialScan, first: number, faults: LineFaults): void {
    let contradicted: string | undefined;
    row.sensors.forEach((sensor, at) => {
      const [known, value] = [scan.values[sensor - first], row.values[at]];
      if (Number.isFinite(known) && value === NO_VALUE) return;
      if (Number.isFinite(known) && known !== value)
        contradicted ??= `another value for sensor ${quoted(this.purpose.sensors[sensor].id)}`;
      if (known !== value) scan.suspect?.delete(sensor);
      scan.values[sensor - first] = value;
    });
    for (const sensor of row.suspect) (scan.suspect ??= new Set()).add(sensor);
    if (row.openBranches) {
      if (scan.openBranches && scan.openBranches.join() !== row.openBranches.join())
        contradicted ??= "other open branches";
      scan.openBranches = row.openBranches;
    }
    if (contradicted === undefined || this.purpose.options.roundTime !== undefined) return;
    const hint = "If the clocks went back, name the file's own zone with --time-zone.";
    faults.add(row.line, `an earlier row has ${contradicted} at ${formatTime(row.time)}. ${hint}`);
  }
}

/** No remark without names. */
function listed(lead: string, names: readonly string[]): string[] {
  const more = names.length - MOST_NAMES_LISTED;
  const shown = names.slice(0, MOST_NAMES_LISTED).map(quoted).join(", ");
  return names.length === 0 ? [] : [`${lead}: ${shown}${more > 0 ? ` and ${more} more` : ""}`];
}
