import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { openInModel, type Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { LineFaults } from "../LineFaults.ts";
import { scratchFile } from "../scratchFile.ts";
import { TextFile } from "../TextFile.ts";
import { ReadingRows, type Readings } from "./ReadingRows.ts";
import { ScanStore, type PartialScan } from "./ScanStore.ts";
import type { TableOptions } from "./tableOptions.ts";

/** Scans that have been checked, and can be read oldest first without holding them all. */
export interface ScanSource {
  readonly count: number;
  readonly warnings: readonly string[];
  scans(): AsyncIterable<Scan> | Iterable<Scan>;
  close(): Promise<void>;
}

/** Enough to recognise the kind of name. */
const MOST_NAMES_LISTED = 5;

/** Checks a whole table of readings before it gives out any scan, so that a fault on its last line wastes no work. */
export async function openReadings(
  path: string,
  grid: Grid,
  sensors: readonly Sensor[],
  options: TableOptions = {},
): Promise<ScanSource> {
  const file = await TextFile.open(path, options.encoding);
  let source: ScanSource | undefined;
  try {
    const faults = new LineFaults(file.name);
    const rows = await ReadingRows.open(file, grid, sensors, options, faults);
    faults.throwIfAny();
    const table = (source = new ReadingTable(file, rows, grid, sensors, options));
    await table.check();
    return table;
  } catch (error) {
    await (source ?? file).close();
    throw error;
  }
}

class ReadingTable implements ScanSource {
  count = 0;
  readonly warnings: string[] = [];
  private readonly file: TextFile;
  private readonly rows: ReadingRows;
  private readonly sensors: readonly Sensor[];
  private readonly modelStatuses: readonly number[];
  /** Where times are rounded, the last of a sensor's readings in one scan stands. */
  private readonly lastStands: boolean;
  /** Only for a table that is not in order of time. */
  private store: ScanStore | null = null;

  constructor(file: TextFile, rows: ReadingRows, grid: Grid, sensors: readonly Sensor[], options: TableOptions) {
    this.file = file;
    this.rows = rows;
    this.sensors = sensors;
    this.modelStatuses = openInModel(grid);
    this.lastStands = options.roundTime !== undefined;
  }

  async check(): Promise<void> {
    const { name } = this.file;
    let faults = new LineFaults(name);
    let readingCounts = await this.tally(this.inFileOrder(faults));
    if (!readingCounts) {
      faults = new LineFaults(name);
      readingCounts = await this.tally((await this.sortOnDisk(faults)).scans());
    }
    if (!faults.any && !readingCounts?.some((count) => count > 0))
      faults.add(this.rows.headerLine, "there are no readings below the header.");
    faults.throwIfAny();

    const silent = this.sensors.filter((_, sensor) => readingCounts?.[sensor] === 0).map(({ id }) => id);
    const { unknownSensors, quality } = this.rows;
    this.warnings.push(...this.file.warnings);
    if (silent.length > 0) this.warnings.push(`${name}: these sensors have no reading: ${listed(silent)}.`);
    if (unknownSensors.size > 0)
      this.warnings.push(`${name}: these are not sensors, and are left out: ${listed([...unknownSensors])}.`);
    if (quality.badCount > 0)
      this.warnings.push(`${name}: readings left out for their quality flag: ${quality.badCount}.`);
  }

  async *scans(): AsyncGenerator<Scan> {
    const faults = new LineFaults(this.file.name);
    for await (const { time, values, openBranches } of this.store?.scans() ?? this.inFileOrder(faults)) {
      // The file may have changed since it was checked.
      faults.throwIfAny();
      yield { time, values, openBranches: openBranches ?? this.modelStatuses };
    }
  }

  async close(): Promise<void> {
    await this.store?.close();
    await this.file.close();
  }

  /** Counts the scans, and returns each sensor's number of readings; or null as soon as time runs backwards. */
  private async tally(scans: AsyncIterable<PartialScan> | Iterable<PartialScan>): Promise<Uint32Array | null> {
    const readingCounts = new Uint32Array(this.sensors.length);
    let latest = -Infinity;
    this.count = 0;
    for await (const { time, values } of scans) {
      if (time < latest) return null;
      latest = time;
      this.count++;
      for (let sensor = 0; sensor < values.length; sensor++) if (!Number.isNaN(values[sensor])) readingCounts[sensor]++;
    }
    return readingCounts;
  }

  /** Joins neighbouring rows of one time. */
  private async *inFileOrder(faults: LineFaults): AsyncGenerator<PartialScan> {
    let scan: PartialScan | undefined;
    for await (const row of this.rows.read(faults)) {
      if (scan?.time !== row.time) {
        if (scan) yield scan;
        scan = { time: row.time, values: new Float64Array(this.sensors.length).fill(NaN), openBranches: null };
      }
      this.merge(row, scan, 0, faults);
    }
    if (scan) yield scan;
  }

  private async sortOnDisk(faults: LineFaults): Promise<ScanStore> {
    const store = (this.store = new ScanStore(await scratchFile(), this.sensors.length));
    for await (const row of this.rows.read(faults)) {
      const [first, length] = row.sensors.length === 1 ? [row.sensors[0], 1] : [0, this.sensors.length];
      store.update(row.time, first, length, (part) => this.merge(row, part, first, faults));
    }
    return store;
  }

  /** A row may repeat what is known, but not contradict it. The scan's values start at the sensor `first`. */
  private merge(row: Readings, scan: PartialScan, first: number, faults: LineFaults): void {
    let contradicted: string | undefined;
    row.sensors.forEach((sensor, at) => {
      const [known, value] = [scan.values[sensor - first], row.values[at]];
      if (Number.isNaN(value)) return;
      if (!Number.isNaN(known) && known !== value)
        contradicted ??= `another value for sensor ${quoted(this.sensors[sensor].id)}`;
      scan.values[sensor - first] = value;
    });
    if (row.openBranches) {
      if (scan.openBranches && scan.openBranches.join() !== row.openBranches.join())
        contradicted ??= "other open branches";
      scan.openBranches = row.openBranches;
    }
    if (contradicted === undefined || this.lastStands) return;
    const hint = "If the clocks went back, name the file's own zone with --time-zone.";
    faults.add(row.line, `an earlier row has ${contradicted} at ${formatTime(row.time)}. ${hint}`);
  }
}

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMES_LISTED;
  return names.slice(0, MOST_NAMES_LISTED).map(quoted).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
