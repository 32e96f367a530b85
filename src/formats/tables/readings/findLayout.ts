import { quoted } from "../../../grid/checkText.ts";
import { LineFault, SharedFault, type LineFaults } from "../../LineFaults.ts";
import { isUnit } from "../../units.ts";
import { type CsvTable, findColumns, type Row } from "../CsvTable.ts";
import type { Ids } from "../Ids.ts";
import { Numbers } from "../Numbers.ts";
import type { TableOptions } from "../tableOptions.ts";
import { type Heading, readHeading, type Role, roleNamed } from "./headings.ts";
import { type Clock, type Field, type Layout, READING_COLUMNS, UNKNOWN_CURE } from "./layout.ts";
import { Quality } from "./Quality.ts";
import { splitTime } from "./splitTime.ts";

/** A data frame writes its row numbers under no name, and a historian its times. */
const NO_NAME = /^(Unnamed: \d+)?$/;

/** What a column holds, as far as its cells tell. */
type Content = "times" | "serials" | "values" | "flags" | "text";

interface Column extends Heading {
  readonly at: number;
}

/** A header names the time, or has a heading left blank beside a sensor's. */
export function isReadingsHeader(cells: readonly string[], sensors: Ids): boolean {
  const { time, date, sensor, value } = findColumns(cells, READING_COLUMNS);
  if (cells.length > 1 && (time ?? date) !== undefined) return true;
  if (cells.some((cell) => (/^-?[\d.,]+$/.test(cell) || splitTime(cell)) && !sensors.hasExactly(cell))) return false;
  if (sensor !== undefined && value !== undefined) return cells.length > 2;
  const headings = cells.map((cell) => readHeading(cell, sensors));
  const named = headings.filter((heading) => heading.sensor !== undefined).length;
  const hasRoomForTime = headings.some(({ role }) => role !== "value");
  return hasRoomForTime && named > 0 && 2 * named >= cells.filter((cell) => !NO_NAME.test(cell)).length;
}

/** Tells a long table, with a row for each reading, from a wide one, with a column for each sensor. */
export async function findLayout(
  table: CsvTable,
  sensors: Ids,
  options: TableOptions,
  faults: LineFaults,
): Promise<Layout> {
  const { cells, texts, line } = table.header;
  const { sensor, value, quality, doubt, unit, openBranches, ...clock } = findColumns(cells, READING_COLUMNS);
  if (sensor === undefined || sensors.hasExactly(texts[sensor])) return wideLayout(table, sensors, options, faults);
  if (value === undefined) {
    if (texts.some((text) => readHeading(text, sensors).role === "value"))
      return wideLayout(table, sensors, options, faults);
    throw new LineFault(line, "a table with the column sensor also needs the column value.");
  }
  if (cells.filter((cell) => roleNamed(cell) === "value").length > 1 && cells.lastIndexOf(cells[sensor]) > sensor) {
    throw new LineFault(
      line,
      "several tables stand side by side. Put them under each other, or in files of their own.",
    );
  }
  const unnamed = cells.findIndex((cell, at) => NO_NAME.test(cell) && at < value);
  const fields = [{ value, quality, doubt, unit }];
  const hasClock = (clock.time ?? clock.date) !== undefined;
  if (!hasClock && unnamed < 0) throw new LineFault(line, "the table needs the column time.");
  return { groups: [{ clock: hasClock ? clock : { time: unnamed }, fields }], sensor, openBranches, unused: [] };
}

async function wideLayout(table: CsvTable, sensors: Ids, options: TableOptions, faults: LineFaults): Promise<Layout> {
  const { cells, line } = table.header;
  const named = namedColumns(table.header, sensors);
  const units = await unitsRow(table, named);
  const doubtful = named.filter(
    ({ role, sensor }) => role === null || (sensor === undefined && role !== "openBranches"),
  );
  const contents = await contentsOf(table, doubtful, units, options);
  const unused: string[] = [];

  const columns = named.flatMap((column): Column[] => {
    const [name, content] = [cells[column.at], contents.get(column.at)];
    const role = roleGiven(column, name, content);
    if (role !== null) return [{ ...column, role }];
    if (NO_NAME.test(name)) return [];
    if (options.ignoreUnknown || (content !== "values" && content !== "serials")) unused.push(name);
    else faults.note(new SharedFault(line, name, `there is no sensor ${quoted(name)}. ${UNKNOWN_CURE}`));
    return [];
  });
  const seen = new Set<number | undefined>();
  for (const { role, sensor, at } of columns) {
    if (role !== "value") continue;
    if (seen.has(sensor)) faults.add(line, `sensor ${quoted(cells[at])} has more than one column.`);
    seen.add(sensor);
  }
  return {
    groups: groupByClock(columns, table.header, units),
    openBranches: columns.find(({ role }) => role === "openBranches")?.at,
    unitsLine: units?.line,
    unused,
  };
}

/** A sensor may be called "time" or "open_branches". As `export` writes a table, ours are then the first and the last. */
function namedColumns({ texts }: Row, sensors: Ids): Column[] {
  return texts.map((text, at) => {
    const role = roleNamed(text);
    const isOurs =
      (at === 0 && (role === "time" || role === "date")) || (role === "openBranches" && texts.indexOf(text) < at);
    return { ...(isOurs ? { role } : readHeading(text, sensors)), at };
  });
}

/** What a column's cells add to its heading: times under any name, and remarks under a name such as "status". */
function roleGiven({ role, sensor }: Column, name: string, content: Content | undefined): Role | null {
  if (role === null) return content === "times" || (content === "serials" && NO_NAME.test(name)) ? "time" : null;
  return sensor === undefined && role === "quality" && (content ?? "text") === "text" ? null : role;
}

/** The first row, if it has units where the values belong, and no time. */
async function unitsRow(table: CsvTable, columns: readonly Column[]): Promise<Row | undefined> {
  for await (const row of table.rows()) {
    const underValues = columns.filter(({ role }) => role === "value").map(({ at }) => row.cells.at(at) ?? "");
    const isData = row.cells.some((cell) => /^[^a-z]*\d/i.test(cell) || splitTime(cell));
    return !isData && underValues.some((cell) => cell === "-" || isUnit(cell)) ? row : undefined;
  }
  return undefined;
}

/** A column that holds only text, such as one of remarks, loses no reading if it is left out. */
async function contentsOf(
  table: CsvTable,
  columns: readonly Column[],
  units: Row | undefined,
  options: TableOptions,
): Promise<Map<number, Content>> {
  const [numbers, quality] = [new Numbers(table.delimiter, options), new Quality(options.goodQuality)];
  const contentOf = (cell: string, { role }: Column): Content => {
    if (role === "quality") return quality.isFlag(cell) && cell !== "" ? "flags" : "text";
    if (numbers.isNumber(cell)) return splitTime(cell) ? "serials" : "values";
    if (splitTime(cell)) return "times";
    return /^(open|closed)$/i.test(cell) ? "values" : "text";
  };
  const contents = new Map<number, Content>();
  const open = new Set(columns.filter(({ role }) => role === null || role === "quality"));
  for await (const { cells, line } of table.rows()) {
    if (open.size === 0) break;
    for (const column of line === units?.line ? [] : open) {
      const content = contentOf(cells.at(column.at) ?? "", column);
      contents.set(column.at, content);
      if (content !== "text") open.delete(column);
    }
  }
  return contents;
}

/** Gives each value its time, its quality and its unit: those named for its sensor, or else those beside it. */
function groupByClock(columns: readonly Column[], header: Row, units: Row | undefined): Layout["groups"] {
  const own = new Map(columns.map(({ role, sensor, at }) => [`${role ?? ""} ${sensor ?? ""}`, at]));
  const clocks = sharedClocks(columns, header);
  const beside = {
    quality: flagsBeside(columns, "quality"),
    doubt: flagsBeside(columns, "doubt"),
    unit: flagsBeside(columns, "unit"),
  };
  const groups = new Map<string, { clock: Clock; fields: Field[] }>();
  for (const { role, sensor, at, unit } of columns) {
    if (role !== "value") continue;
    const ownOf = (part: Role): number | undefined => own.get(`${part} ${sensor ?? ""}`);
    const partOf = (part: keyof typeof beside): number | undefined => ownOf(part) ?? beside[part].get(at);
    const shared = clocks.get(at);
    const [date, time] = [ownOf("date"), ownOf("time")];
    const clock = (date ?? time) === undefined ? shared : { date: date ?? shared?.date, time };
    if (!clock) throw new LineFault(header.line, `no column gives the time of sensor ${quoted(header.cells[at])}.`);
    const key = [clock.date, clock.time].join();
    const group = groups.get(key) ?? { clock, fields: [] };
    groups.set(key, group);
    const statedUnit = partOf("unit") ?? (units?.cells.at(at) || unit);
    group.fields.push({ value: at, sensor, quality: partOf("quality"), doubt: partOf("doubt"), unit: statedUnit });
  }
  if (groups.size === 0) throw new LineFault(header.line, "no column is named after a sensor.");
  return [...groups.values()];
}

/**
 * The time of each value's column: the nearest to its left, or to its right in a table whose values all come before
 * their times. Columns of time that stand together are one clock, of which those with the best names count.
 */
function sharedClocks(columns: readonly Column[], { cells }: Row): Map<number, Clock> {
  const isTime = ({ role, sensor }: Column): boolean => sensor === undefined && (role === "time" || role === "date");
  const ordered = columns.filter((column) => isTime(column) || column.role === "value");
  if (ordered.at(0)?.role === "value" && ordered.at(-1)?.role !== "value") ordered.reverse();
  const clockOf = (run: readonly Column[]): Clock => {
    const { date, time } = findColumns(
      run.map(({ at }) => cells[at].replace(/\.\d+$/, "")),
      READING_COLUMNS,
    );
    if ((date ?? time) === undefined) return { time: run[run.length - 1].at };
    return { date: run.at(date ?? Infinity)?.at, time: run.at(time ?? Infinity)?.at };
  };

  const clocks = new Map<number, Clock>();
  let [run, waiting]: Column[][] = [[], []];
  let clock: Clock | undefined;
  for (const column of ordered) {
    if (isTime(column)) {
      run.push(column);
      continue;
    }
    if (run.length > 0) [clock, run] = [clockOf(run), []];
    waiting.push(column);
    if (!clock) continue;
    for (const { at } of waiting) clocks.set(at, clock);
    waiting = [];
  }
  return clocks;
}

/**
 * For each value's column, the column that has this `role` for it though it names no sensor. Several go with the values
 * next to them. A single one goes with the value before it, or with all if it stands before or after them all.
 */
function flagsBeside(columns: readonly Column[], role: Role): Map<number, number> {
  const ordered = columns.filter(
    (column) => column.role === "value" || (column.role === role && column.sensor === undefined),
  );
  const flags = ordered.filter((column) => column.role === role);
  const values = ordered.filter((column) => column.role === "value");
  const isAtAnEnd = flags.length === 1 && [ordered[0], ordered.at(-1)].includes(flags[0]);
  if (isAtAnEnd) return new Map(values.map(({ at }) => [at, flags[0].at]));
  if (ordered.at(0)?.role === role) ordered.reverse();
  const pairs = ordered.flatMap((column, index): [number, number][] =>
    column.role === "value" && ordered.at(index + 1)?.role === role ? [[column.at, ordered[index + 1].at]] : [],
  );
  return new Map(pairs);
}
