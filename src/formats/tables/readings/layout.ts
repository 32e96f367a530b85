/** The columns that give a time. At least one is set. */
export interface Clock {
  readonly date?: number;
  readonly time?: number;
}

/** Where a value stands in a row, and what the row says about it. */
export interface Field {
  readonly value: number;
  /** Absent in a long table, whose rows name it. */
  readonly sensor?: number;
  readonly quality?: number;
  /** A column in which yes means that the value is suspect. */
  readonly doubt?: number;
  /** A column that gives the unit, or the unit itself. */
  readonly unit?: number | string;
}

/** What the columns of a table of readings hold. */
export interface Layout {
  /** The values of a row that share one time. There is at least one group. */
  readonly groups: readonly { readonly clock: Clock; readonly fields: readonly Field[] }[];
  /** Of a long table. */
  readonly sensor?: number;
  /** It goes with the first group's time. */
  readonly openBranches?: number;
  /** The line of a row of units under the header. */
  readonly unitsLine?: number;
  /** The names of the columns that are left out. */
  readonly unused: readonly string[];
}

export const READING_COLUMNS = {
  time: ["time", "timestamp", "datetime", "timeutc", "timestamputc", "datetimeutc"],
  date: ["date"],
  sensor: ["sensor", "sensorid", "id", "tag", "tagname"],
  value: ["value", "reading"],
  quality: ["quality", "qualityflag", "qualitycode", "flag", "flags", "status", "good", "isgood", "valid", "qual"],
  doubt: ["questionable", "isquestionable", "suspect"],
  unit: ["unit", "units", "uom", "engunits", "unitsabbreviation"],
  openBranches: ["openbranches"],
};

export const UNKNOWN_CURE = "Correct its name, or leave such readings out with --ignore-unknown.";

export function timeIn(cells: readonly string[], clock: Clock): string {
  const [date, time] = [clock.date, clock.time].map((column) => cells.at(column ?? Infinity) ?? "");
  const timeHasDate = /^\d+([-/])\w+\1\d/.test(time);
  return date === "" || time === "" || timeHasDate ? time || date : `${date} ${time}`;
}
