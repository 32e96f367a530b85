import type { SettingsInput, TableOptionsInput } from "../generated/operations.ts";
import type { Fields } from "./OptionFields.tsx";

const hint = "From the file";

export const TABLE_OPTIONS: Fields<TableOptionsInput> = {
  timeZone: { label: "Time zone", kind: "text", hint: "Such as Europe/Warsaw" },
  dateOrder: { label: "Date order", kind: "choice", hint, choices: ["dmy", "mdy", "ymd"] },
  repeatedHour: { label: "Repeated hour", kind: "choice", hint, choices: ["first", "second", "in-order"] },
  decimal: { label: "Decimal mark", kind: "choice", hint, choices: ["point", "comma"] },
  encoding: { label: "Encoding", kind: "text", hint: "Such as windows-1250" },
  sheets: { label: "Sheets of a workbook", kind: "list", hint: "Such as Tags, March" },
  missing: { label: "Words for a missing value", kind: "list", hint: "Such as I/O Timeout, -9999" },
  goodQuality: { label: "Flags for good quality", kind: "list", hint: "Such as OK, 192" },
  roundTime: { label: "Round times, in seconds", kind: "number", hint: "Such as 60" },
  holdFor: { label: "Hold values, in seconds", kind: "number", hint: "Such as 900" },
  hold: { label: "Hold each value until the next", kind: "switch" },
  ignoreUnknown: { label: "Ignore unknown sensors", kind: "switch" },
};

export const SETTINGS: Fields<SettingsInput> = {
  method: { label: "Method", kind: "choice", hint: "The default", choices: ["STANDARD", "PAPER"] },
  solver: { label: "Solver", kind: "choice", hint: "The default", choices: ["CIRCUIT", "HIGHS"] },
  falseAlarmRate: { label: "False alarm rate", kind: "number", hint: "A share of clean scans" },
  zeroInjectionBuses: { label: "Zero injection", kind: "list", hint: "Bus ids, or none. Blank: the model's" },
  scanSeconds: { label: "Scan period, in seconds", kind: "number", hint: "For what gateways report" },
  maxReportAgeSeconds: { label: "Oldest report", kind: "number", hint: "Its age in seconds" },
  learning: { label: "Learn no corrections", kind: "switch", negated: true },
};
