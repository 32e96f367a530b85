import { type Command, InvalidArgumentError, Option } from "commander";
import { DATE_ORDERS, DECIMAL_MARKS, REPEATED_HOURS } from "../../formats/tables/tableOptions.ts";
import { readTime } from "../../grid/checkTime.ts";
import type { SettingsInput } from "../../estimation/checkSettings.ts";

export function addFileOptions(command: Command): Command {
  return command
    .optionsGroup("Where a file is ambiguous:")
    .option("--encoding <name>", "of files without a byte-order mark (default: UTF-8, or else Windows-1252)")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices(DECIMAL_MARKS))
    .option("--sheets <names>", "the sheets of a workbook that hold the tables, separated by commas", list);
}

export function addReadingsOptions(command: Command): Command {
  return addFileOptions(command)
    .option("--time-zone <zone>", "of times without an offset, such as UTC, +01:00 or Europe/Berlin")
    .addOption(new Option("--date-order <order>", "of dates such as 01/02/2025").choices(DATE_ORDERS))
    .addOption(new Option("--repeated-hour <which>", "of the hour when the clocks go back").choices(REPEATED_HOURS))
    .option("--round-time <seconds>", "round times to this step, to gather readings into scans", positiveNumber)
    .option("--hold", "keep each value until the table gives another, where only changes are recorded")
    .option("--hold-for <seconds>", "the same, but for no longer than this", positiveNumber)
    .option("--missing <words>", "further words for a missing value, separated by commas", list)
    .option("--good-quality <flags>", "the quality flags of readings that count, separated by commas", list)
    .option("--ignore-unknown", "leave out readings of sensors that SENSORS does not list");
}

export function addSettingsOptions(command: Command): Command {
  return command
    .optionsGroup("Settings:")
    .option("--method <name>", "STANDARD (the default) or PAPER", oneOf(["STANDARD", "PAPER"]))
    .option("--solver <name>", "CIRCUIT (the default) or HIGHS", oneOf(["CIRCUIT", "HIGHS"]))
    .option("--false-alarm-rate <share>", "of clean scans that may raise an anomaly", positiveNumber)
    .addOption(zeroInjectionOption())
    .option("--no-learning", "take the meters and the model as given, and learn no corrections from history");
}

export function zeroInjectionOption(): Option {
  const description = 'the buses known to inject nothing, separated by commas, or "" (default: from the model)';
  return new Option("--zero-injection-buses <ids>", description).argParser(list);
}

/** The settings that were given, out of all a command's options. */
export function settingsIn(options: SettingsInput): SettingsInput {
  const { method, solver, falseAlarmRate, zeroInjectionBuses, learning, scanSeconds, maxReportAgeSeconds } = options;
  const given = { method, solver, falseAlarmRate, zeroInjectionBuses, scanSeconds, maxReportAgeSeconds };
  return learning === false ? { ...given, learning } : given;
}

export function addResultOptions(command: Command): Command {
  return command
    .option("--json", "write one JSON document, with the anomalies, in place of CSV")
    .option("--anomalies <file>", "write the anomalies to this file, as JSON if its name ends in .json, else as CSV")
    .option("--branches <file>", "write each branch's status, flows, currents and loading to this file")
    .option("--taps <file>", "write each transformer's tap position to this file")
    .option("--shunts <file>", "write how many steps of each capacitor bank or reactor are in to this file")
    .option("--violations <file>", "write the overloads, and the voltages out of their limits, to this file")
    .option(
      "--sensor-faults <file>",
      "write the sensors that history shows to be faulty, with their cures, to this file",
    )
    .option("--model-errors <file>", "write the impedances and ratios that history contradicts to this file")
    .option("--strict", "exit with 3 if there is any anomaly, or any scan without a sound estimate")
    .option("-q, --quiet", "show no progress and no summary");
}

export function list(text: string): string[] {
  return text
    .split(",")
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Give a number above zero.");
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number of ${least} or more.`);
  };
}

export function instant(text: string): number {
  const time = readTime(text);
  if (typeof time === "number") return time;
  throw new InvalidArgumentError(`It ${time.fault}.`);
}

function oneOf(choices: readonly string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text.toUpperCase())) return text.toUpperCase();
    throw new InvalidArgumentError(`Give ${choices.join(" or ")}.`);
  };
}
