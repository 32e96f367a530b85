import { Info } from "luxon";
import type { DateOrder } from "../tableOptions.ts";

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** A time as it is written, before the order of its date and its zone are settled. */
export interface WrittenTime {
  /** One for each order in which the date can be read. */
  readonly dates: ReadonlyMap<DateOrder, CalendarDate>;
  /** The order is plain from the spelling, whatever the table's other dates do. */
  readonly selfEvident: boolean;
  /** Since midnight. */
  readonly milliseconds: number;
  /** An offset or a zone's name. */
  readonly zone: string | null;
}

const DAY_MS = 86_400_000;
const MONTHS = Info.months("long", { locale: "en" }).map((name) => name.toLowerCase());

/** Spreadsheets count days from 30 December 1899. This range is the years 1954 to 2173. */
const SERIAL_DAYS = { epoch: Date.UTC(1899, 11, 30), least: 20_000, most: 100_000 };

/** As in POSIX, a year of two digits is 1969 to 2068. */
const FIRST_SHORT_YEAR = 69;

const LONGEST_TIME = 80;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[t_ ]?(\d\d)(\d\d)(\d\d)?)?(?=$|[.,z+-])/i;
const CLOCK =
  /^(.*?)(?:(?<=\d)[t_]|,? at |,? |:)(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)?(?![\d.:])(?: ?([ap])\.?m\b\.?)? ?(.*)$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;

/** Null if the text is no date. Whether the date exists is not checked. */
export function splitTime(cell: string): WrittenTime | null {
  if (cell.length > LONGEST_TIME) return null;
  if (/^\d+([.,]\d+)?$/.test(cell) && !/^(19|20)\d{6}(\d{4}|\d{6})?$/.test(cell)) {
    return fromNumber(Number(cell.replace(",", ".")));
  }
  const text = cell
    .replace(/\s+/g, " ")
    .replace(WEEKDAY, "")
    .replace(COMPACT, (_: string, ...parts: (string | undefined)[]) => {
      const [year = "", month = "", day = "", hour = "00", minute = "00", second = "00"] = parts;
      return `${year}-${month}-${day} ${hour}:${minute}:${second}`;
    });
  const clock: (string | undefined)[] = CLOCK.exec(text) ?? [];
  const [, date = text, hour = "0", minute = "0", second = "0", fraction = "", half, zone = ""] = clock;
  const [h, m, s] = [hour, minute, second].map(Number);
  const hours = half === undefined ? h : (h % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  const milliseconds = ((hours * 60 + m) * 60 + s) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  if (m > 59 || s > 59 || milliseconds > DAY_MS || (half !== undefined && h > 12)) return null;
  const dates = splitDate(date);
  return dates && { ...dates, milliseconds, zone: zone === "" ? null : zone };
}

/** A spreadsheet's serial day, or Unix time in seconds or milliseconds from 1973 on. */
function fromNumber(value: number): WrittenTime | null {
  const isSerial = value >= SERIAL_DAYS.least && value < SERIAL_DAYS.most;
  if (!isSerial && (value < 1e8 || value >= 1e14)) return null;
  // Spreadsheets save a serial day with too few digits to hold milliseconds.
  const serialTime = SERIAL_DAYS.epoch + Math.round((value * DAY_MS) / 1000) * 1000;
  const instant = new Date(isSerial ? serialTime : Math.round(value < 1e11 ? value * 1000 : value));
  const date = { year: instant.getUTCFullYear(), month: instant.getUTCMonth() + 1, day: instant.getUTCDate() };
  const milliseconds = instant.getTime() % DAY_MS;
  return { dates: new Map([["ymd", date]]), selfEvident: true, milliseconds, zone: isSerial ? null : "Z" };
}

function splitDate(text: string): Pick<WrittenTime, "dates" | "selfEvident"> | null {
  const parts = text
    .toLowerCase()
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .match(/\d+|[a-zà-ÿ]+/g);
  if (parts?.length !== 3) return null;
  const named = parts.findIndex((part) => /\D/.test(part));
  const [a, b, c] = parts.map((part, at) =>
    at === named ? MONTHS.findIndex((month) => part.length >= 3 && month.startsWith(part)) + 1 : Number(part),
  );
  if (named === 2 || ![a, b, c].every((part) => part >= 0) || (named >= 0 && [a, b][named] === 0)) return null;
  if (parts.some((part) => /^(\d{3}|\d{5,})$/.test(part))) return null;

  const full = (year: number): number => (year >= 100 ? year : year + (year >= FIRST_SHORT_YEAR ? 1900 : 2000));
  const readings: Record<DateOrder, CalendarDate> = {
    dmy: { day: a, month: b, year: full(c) },
    mdy: { month: a, day: b, year: full(c) },
    ymd: { year: full(a), month: b, day: c },
  };
  // Only those who put the day first write dots, or the month's name in the middle.
  const evident = named === 0 ? "mdy" : a > 99 ? "ymd" : named === 1 || text.includes(".") ? "dmy" : null;
  const orders: DateOrder[] = evident
    ? [evident]
    : c > 99 || parts[0].length === 1
      ? ["dmy", "mdy"]
      : ["dmy", "mdy", "ymd"];
  const possible = orders.filter((order) => evident ?? (readings[order].month <= 12 && readings[order].day <= 31));
  if (possible.length === 0) return null;
  return { dates: new Map(possible.map((order) => [order, readings[order]])), selfEvident: evident !== null };
}
