import { csvText } from "../../formats/tables/csvText.ts";
import type { Outputs, Write } from "./Outputs.ts";
import { ANOMALY_TABLE, BUS_TABLE, type Equipment, FURTHER_TABLES, type ResultTable } from "./resultRows.ts";
import { Summary } from "./Summary.ts";
import type { TickReport } from "./tickReport.ts";
import { type Upkeep, UPKEEP_TABLES } from "./upkeep.ts";

type FurtherTable = keyof typeof FURTHER_TABLES;

/** With the file for each table that is wanted. */
export interface ResultOptions extends Partial<Record<FurtherTable | keyof Upkeep, string>> {
  readonly json?: boolean;
  readonly anomalies?: string;
  readonly strict?: boolean;
  readonly quiet?: boolean;
}

export interface Results {
  add(tick: TickReport): Promise<void>;
  /** Completes the files, gives the summary and sets the exit code. */
  finish(verb: string, upkeep: Upkeep): Promise<void>;
}

/** The text of one output, in the pieces in which it is written. */
interface Layout {
  readonly start: string;
  readonly tick: (tick: TickReport) => string;
  readonly end?: (upkeep: Upkeep) => string;
}

/** Writes ticks to standard output, and to the files that the options name, as they come. */
export async function openResults(equipment: Equipment, options: ResultOptions, outputs: Outputs): Promise<Results> {
  const summary = new Summary();
  const targets: [Write, Layout][] = [];
  const csv = (table: ResultTable): Layout => ({
    start: csvText([table.columns]),
    tick: (tick) => csvText(table.rows(tick, equipment)),
  });
  if (options.anomalies !== undefined) {
    const layout = /\.json$/i.test(options.anomalies) ? anomaliesJson() : csv(ANOMALY_TABLE);
    targets.push([await outputs.open(options.anomalies), layout]);
  }
  for (const name of Object.keys(FURTHER_TABLES) as FurtherTable[]) {
    if (options[name] !== undefined) targets.push([await outputs.open(options[name]), csv(FURTHER_TABLES[name])]);
  }
  for (const name of Object.keys(UPKEEP_TABLES) as (keyof Upkeep)[]) {
    const layout = { start: "", tick: () => "", end: UPKEEP_TABLES[name] };
    if (options[name] !== undefined) targets.push([await outputs.open(options[name]), layout]);
  }
  targets.push([outputs.toStandardOutput, options.json ? ticksJson(equipment, summary) : csv(BUS_TABLE)]);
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
    finish: async (verb, upkeep) => {
      await writeAll(({ end }) => end?.(upkeep) ?? "");
      if (!options.quiet) summary.tell(verb, upkeep);
      process.exitCode = summary.exitCode(options.strict);
    },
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

function ticksJson(equipment: Equipment, summary: Summary): Layout {
  const [buses, branches] = [equipment.buses, equipment.branches].map((items) =>
    JSON.stringify(items.map(({ id }) => id)),
  );
  const item = jsonItems();
  return {
    start: `{"buses":${buses},"branches":${branches},"ticks":[`,
    tick: (tick) => item({ ...tick, estimate: tick.estimate && { ...tick.estimate, branches: undefined } }),
    end: (upkeep) => `\n],${JSON.stringify({ summary: summary.counts, ...upkeep }).slice(1)}\n`,
  };
}

/** The items of one list, each on a line of its own. */
function jsonItems(): (item: object) => string {
  let count = 0;
  return (item) => `${count++ > 0 ? "," : ""}\n${JSON.stringify(item)}`;
}
