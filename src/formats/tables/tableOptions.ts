export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export const DECIMAL_MARKS = ["point", "comma"] as const;
export const REPEATED_HOURS = ["first", "second", "in-order"] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** What a user says where a file is ambiguous. Each is a command-line flag, which the messages name. */
export interface TableOptions {
  readonly encoding?: string;
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** For times without an offset. */
  readonly timeZone?: string;
  readonly repeatedHour?: (typeof REPEATED_HOURS)[number];
  /** Further words for a missing value. */
  readonly missing?: readonly string[];
  /** The quality flags of readings that count. Any other flag is then bad. */
  readonly goodQuality?: readonly string[];
  /** Leaves out readings of sensors that are not listed, instead of refusing them. */
  readonly ignoreUnknown?: boolean;
  /** Rounds times to a multiple of this many seconds, for meters that stamp one scan at different moments. */
  readonly roundTime?: number;
  /** A value holds until the table gives another, as in a historian that records only changes. */
  readonly hold?: boolean;
  /** The same, for at most this many seconds. */
  readonly holdFor?: number;
  /** The sheets of a workbook in which to look for the table. */
  readonly sheets?: readonly string[];
}

/** What a server takes from a stranger. On the command line there is no limit. */
export interface TableLimits {
  readonly sensors: number;
  /** Scans times sensors, with the readings that are missing. */
  readonly values: number;
  readonly scans: number;
}

export const NO_TABLE_LIMITS: TableLimits = { sensors: Infinity, values: Infinity, scans: Infinity };
