import { LRUCache } from "lru-cache";
import { DateTime, FixedOffsetZone, IANAZone, type Zone } from "luxon";
import { quoted } from "../../../grid/checkText.ts";
import { GridtruthError } from "../../../grid/errors.ts";
import { LineFault, SharedFault } from "../../LineFaults.ts";
import { splitTime, type CalendarDate, type WrittenTime } from "./splitTime.ts";
import { DATE_ORDERS, type DateOrder, type TableOptions } from "../tableOptions.ts";

/** Hours from UTC. Abbreviations that several zones share, such as CST, BST and IST, are not here. */
const ABBREVIATIONS = new Map(
  Object.entries({
    WET: 0,
    WEST: 1,
    CET: 1,
    CEST: 2,
    EET: 2,
    EEST: 3,
    EST: -5,
    EDT: -4,
    MDT: -6,
    PDT: -7,
    AEST: 10,
    AEDT: 11,
  }),
);

/** A month of five-minute scans, each of whose times a long table repeats for every sensor. */
const TIMES_REMEMBERED = 10_000;

/** Reads a table's times. Where a file could mean two instants, it asks instead of guessing. */
export class Times {
  private orders: readonly DateOrder[];
  private readonly options: TableOptions;
  private readonly zone: Zone | null;
  private readonly instants = new LRUCache<string, readonly number[]>({ max: TIMES_REMEMBERED });
  /** The latest time of each series, and the time of the row before, to follow the clock through a repeated hour. */
  private readonly latest = new Map<number, number>();
  private previous = -Infinity;

  /** A column's `heading` may name the zone, as in "Time (UTC)". */
  constructor(heading: string, options: TableOptions) {
    const { dateOrder, timeZone } = options;
    this.options = options;
    this.orders = dateOrder ? [dateOrder] : DATE_ORDERS;
    this.zone = zoneNamed(timeZone ?? /(utc|gmt)(?: ?[+-][\d:]+)?(?=[)\]]?$)/i.exec(heading)?.[0] ?? "");
    // For a whole file, CET may mean one offset or a clock that follows summer time.
    if (timeZone !== undefined && (!this.zone || ABBREVIATIONS.has(timeZone.toUpperCase()))) {
      const message = `--time-zone takes a place or an offset, such as Europe/Berlin, +01:00 or UTC, not ${quoted(timeZone)}.`;
      throw new GridtruthError("BAD_USER_INPUT", message);
    }
  }

  /** Rules out the orders of day and month in which this cell is no date. Returns whether more cells could help. */
  observe(cell: string): boolean {
    const written = splitTime(cell);
    if (!written) return true;
    if (written.selfEvident) return false;
    const left = this.orders.filter((order) => written.dates.has(order));
    if (left.length > 0) this.orders = left;
    return this.orders.length > 1;
  }

  /** Before each pass over the table. */
  rewind(): void {
    this.latest.clear();
    this.previous = -Infinity;
  }

  /** Milliseconds since 1970 UTC. Each `series` has at most one row for an instant. */
  read(cell: string, line: number, series: number): number {
    let instants = this.instants.get(cell);
    if (!instants) this.instants.set(cell, (instants = this.instantsOf(cell, line)));
    const time = instants.length === 1 ? instants[0] : this.chooseHour(instants, cell, line, series);
    this.latest.set(series, time);
    this.previous = time;
    const step = (this.options.roundTime ?? 0) * 1000;
    return step > 0 ? Math.round(Math.round(time / step) * step) : time;
  }

  private chooseHour([first, second]: readonly number[], cell: string, line: number, series: number): number {
    const { repeatedHour } = this.options;
    if (repeatedHour === undefined) {
      const cure = "Say --repeated-hour in-order if the rows follow the clock, or else first or second.";
      throw new SharedFault(
        line,
        "--repeated-hour",
        `the time ${quoted(cell)} comes twice, as the clocks go back. ${cure}`,
      );
    }
    const hasPassed =
      (this.latest.get(series) ?? -Infinity) >= first || (this.previous > first && this.previous <= second);
    return repeatedHour === "second" || (repeatedHour === "in-order" && hasPassed) ? second : first;
  }

  /** Two in the hour that the clocks repeat. */
  private instantsOf(cell: string, line: number): number[] {
    const fault = (cause: string): LineFault => new LineFault(line, `the time ${quoted(cell)} ${cause}.`);
    const written = splitTime(cell);
    if (!written) throw fault("is not a date and time. Write it like 2025-03-03T14:05:00Z");
    const wall = DateTime.fromObject(this.dateOf(written, cell, line), { zone: "utc" }).plus(written.milliseconds);
    if (!wall.isValid || wall.year > 9998) throw fault("is not a date that exists");

    const isAbbreviation = /^[A-Z]{3,5}$/.test(written.zone ?? "");
    const zone = written.zone === null ? this.zone : (zoneNamed(written.zone) ?? (isAbbreviation ? this.zone : null));
    if (!zone && written.zone !== null && !isAbbreviation) throw fault("does not end in an offset or a time zone");
    if (!zone) {
      const cause = written.zone === null ? "has no time zone" : "ends in an abbreviation that several zones share";
      const cure = "Give it with --time-zone, such as UTC, +01:00 or Europe/Berlin.";
      throw new SharedFault(line, "--time-zone", `the time ${quoted(cell)} ${cause}. ${cure}`);
    }
    const local = wall.setZone(zone, { keepLocalTime: true });
    if (local.toMillis() + local.offset * 60_000 !== wall.toMillis()) {
      throw fault(
        `is skipped when the clocks of ${zone.name} go forward. If the file's clock is not, give its offset with --time-zone`,
      );
    }
    return local
      .getPossibleOffsets()
      .map((instant) => instant.toMillis())
      .sort((a, b) => a - b);
  }

  private dateOf({ dates, selfEvident }: WrittenTime, cell: string, line: number): CalendarDate {
    const allowed = [...dates].filter(([order]) => selfEvident || this.orders.includes(order)).map(([, date]) => date);
    const date = allowed.at(0);
    if (!date) {
      throw new LineFault(
        line,
        `the date of ${quoted(cell)} is not in the order ${this.orders.join(" or ")}, as the others are.`,
      );
    }
    if (allowed.every(({ year, month, day }) => year === date.year && month === date.month && day === date.day))
      return date;
    const cure = `Say which with --date-order ${this.orders.filter((order) => dates.has(order)).join(" or ")}.`;
    throw new SharedFault(
      line,
      "--date-order",
      `day and month in ${quoted(cell)} can be read in more than one order. ${cure}`,
    );
  }
}

function zoneNamed(name: string): Zone | null {
  if (/^(z|utc|gmt)$/i.test(name)) return FixedOffsetZone.utcInstance;
  const offset: (string | undefined)[] | null =
    /^(?:utc|gmt)? ?([+\-−])(\d{1,2})(?::?([0-5]\d))?(?: ?[[(A-Z].*)?$/i.exec(name);
  if (offset) {
    const minutes = Number(offset[2]) * 60 + Number(offset[3] ?? 0);
    return minutes < 24 * 60 ? FixedOffsetZone.instance(offset[1] === "+" ? minutes : -minutes) : null;
  }
  const hours = ABBREVIATIONS.get(name.toUpperCase());
  if (hours !== undefined) return FixedOffsetZone.instance(hours * 60);
  return name.includes("/") && IANAZone.isValidZone(name) ? IANAZone.create(name) : null;
}
