import { csvText } from "../../formats/tables/csvText.ts";
import { toStandardOutput, type Outputs, type Write } from "./Outputs.ts";
import { BRANCH_COLUMNS, branchRows, BUS_COLUMNS, busRows, FAULT_COLUMNS, faultRow, rounded } from "./resultRows.ts";
import { Summary } from "./Summary.ts";
import type { TickReport } from "./tickReport.ts";

export interface ResultOptions {
  readonly json?: boolean;
  readonly anomalies?: string;
  readonly branches?: string;
  readonly strict?: boolean;
  readonly quiet?: boolean;
}

export interface Results {
  add(tick: TickReport): Promise<void>;
  /** Completes the files, gives the summary and sets the exit code. */
  finish(verb: string): Promise<void>;
}

/** The text of one output, in the pieces in which it is written. */
interface Layout {
  readonly start: string;
  readonly tick: (tick: TickReport) => string;
  readonly end?: () => string;
}

/** Writes ticks to standard output, and to the files that the options name, as they come. */
export async function openResults(
  { buses, branches }: { readonly buses: readonly string[]; readonly branches: readonly string[] },
  options: ResultOptions,
  outputs: Outputs,
): Promise<Results> {
  const summary = new Summary();
  const targets: [Write, Layout][] = [];
  if (options.anomalies !== undefined) {
    targets.push([
      await outputs.open(options.anomalies),
      /\.json$/i.test(options.anomalies) ? anomaliesJson() : anomaliesCsv(),
    ]);
  }
  if (options.branches !== undefined) targets.push([await outputs.open(options.branches), branchesCsv(branches)]);
  targets.push([toStandardOutput, options.json ? ticksJson(buses, summary) : busesCsv(buses)]);
  // A run that fails before its first tick writes nothing, not even a header.
  let started = false;
  const writeAll = async (textOf: (layout: Layout) => string): Promise<void> => {
    for (const [write, layout] of targets) await write((started ? "" : layout.start) + textOf(layout));
    started = true;
  };

  return {
    add: (tick) => {
      summary.add(tick);
      return writeAll((layout) => layout.tick(tick));
    },
    finish: async (verb) => {
      await writeAll(({ end }) => end?.() ?? "");
      if (!options.quiet) summary.tell(verb);
      process.exitCode = summary.exitCode(options.strict);
    },
  };
}

function busesCsv(buses: readonly string[]): Layout {
  return {
    start: csvText([[...BUS_COLUMNS, "status"]]),
    tick: ({ time, estimate, status }) => csvText(busRows(time, buses, estimate).map((row) => [...row, status])),
  };
}

function branchesCsv(branches: readonly string[]): Layout {
  return {
    start: csvText([BRANCH_COLUMNS]),
    tick: ({ time, estimate }) => csvText(branchRows(time, branches, estimate)),
  };
}

function anomaliesCsv(): Layout {
  return {
    start: csvText([[...FAULT_COLUMNS, "score", "message"]]),
    tick: ({ time, anomalies }) =>
      csvText(anomalies.map((found) => [...faultRow(time, found), rounded(found.score), found.message])),
  };
}

function anomaliesJson(): Layout {
  const item = jsonItems();
  return {
    start: "[",
    tick: ({ time, anomalies }) => anomalies.map((anomaly) => item({ time, ...anomaly })).join(""),
    end: () => "\n]\n",
  };
}

function ticksJson(buses: readonly string[], summary: Summary): Layout {
  const item = jsonItems();
  return {
    start: `{"buses":${JSON.stringify(buses)},"ticks":[`,
    tick: (tick) => item({ ...tick, estimate: tick.estimate && { ...tick.estimate, branches: undefined } }),
    end: () => `\n],"summary":${JSON.stringify(summary.counts)}}\n`,
  };
}

/** The items of one list, each on a line of its own. */
function jsonItems(): (item: object) => string {
  let count = 0;
  return (item) => `${count++ > 0 ? "," : ""}\n${JSON.stringify(item)}`;
}
