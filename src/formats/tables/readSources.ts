import { quoted } from "../../grid/checkText.ts";
import { SENSOR_KINDS, type SensorKind } from "../../grid/sensor.ts";
import { LineFaults } from "../LineFaults.ts";
import { findColumns, USUAL_MOST_CELLS } from "./CsvTable.ts";
import { openTable } from "./openTable.ts";
import { kindNamed, NOTHING, SENSOR_COLUMNS } from "./readSensors.ts";
import type { TableOptions } from "./tableOptions.ts";

/** Where in the field a sensor is read. */
export interface SensorSource {
  readonly id: string;
  readonly kind: SensorKind;
  readonly source: string;
  readonly line: number;
  /** Such as "sensors.csv line 14". */
  readonly place: string;
}

/** The rows of a table of sensors that have a `source`. It needs no model, and no columns but these three. */
export async function readSources(
  path: string,
  options: TableOptions = {},
): Promise<{ sources: SensorSource[]; warnings: readonly string[] }> {
  const isHeader = (cells: readonly string[]): boolean =>
    ["id", "kind", "source"].every((column) => column in findColumns(cells, SENSOR_COLUMNS));
  const table = await openTable(
    path,
    { isHeader, wanted: "the columns id, kind and source", mostCells: USUAL_MOST_CELLS },
    options,
  );
  const columns = findColumns(table.header.cells, SENSOR_COLUMNS);
  const faults = new LineFaults(table.file.name);
  const sources: SensorSource[] = [];
  try {
    for await (const row of table.rows()) {
      const { cells, texts, line } = row;
      const [source, kindName] = [columns.source, columns.kind].map((column) => cells.at(column ?? Infinity) ?? "");
      faults.attempt(() => table.requireFit(row, 0));
      if (NOTHING.test(source)) continue;
      const [id, kind] = [texts.at(columns.id ?? Infinity) ?? "", kindNamed(kindName)];
      if (kind) sources.push({ id, kind, source, line, place: `${table.file.name} line ${line}` });
      else
        faults.add(
          line,
          `sensor ${quoted(id)} has the kind ${quoted(kindName)}; use one of ${SENSOR_KINDS.join(", ")}.`,
        );
    }
  } catch (error) {
    faults.note(error);
  } finally {
    await table.file.close();
  }
  faults.throwIfAny();
  return { sources, warnings: table.file.warnings };
}
