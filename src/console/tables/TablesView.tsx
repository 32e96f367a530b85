import "./tables.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { useQuery } from "../requests/useQuery.ts";
import { type GridHeadFragment, TableRowsDocument, type TableRowsQuery } from "../generated/operations.ts";
import { type Model, useModel } from "../model/useModel.ts";
import { address, adjust, choiceOf } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { pickTime } from "../timeline/useTransport.ts";
import { Choice } from "../ui/Choice.tsx";
import { Fault } from "../ui/Fault.tsx";
import { Icon } from "../ui/Icon.tsx";
import { fullTime, parseTime, toIso } from "../ui/time.ts";
import type { Column } from "./Column.ts";
import { bankColumns, branchColumns, busColumns, sensorColumns, tapColumns, violationColumns } from "./columns.tsx";
import { SortableTable } from "./SortableTable.tsx";

const TABLES = {
  branches: "Branches",
  buses: "Buses",
  sensors: "Sensors",
  taps: "Taps",
  banks: "Banks",
  violations: "Violations",
};
type TableName = keyof typeof TABLES;
type Tick = NonNullable<NonNullable<TableRowsQuery["grid"]>["tick"]>;

/** One tick's figures for all the equipment of one kind: the address's tick, or else the latest. */
export function TablesView({ grid }: { grid: GridHeadFragment }): VNode {
  const current = useStore(address);
  const model = useModel();
  const name = choiceOf(TABLES, current.table) ?? "branches";
  const picked = parseTime(current.time);
  const time = picked ?? parseTime(grid.tick?.time);
  const wanted = name === "violations" ? {} : { [name]: true };
  const { data, error, pending } = useQuery(
    TableRowsDocument,
    time === undefined ? null : { grid: grid.id, at: toIso(time), ...wanted },
    { constant: true },
  );
  const tick = data?.grid?.tick;
  const table = useMemo(() => tick && tableOf(name, grid.id, tick, model), [name, tick, model]);

  return (
    <main class="page stack">
      <div class="row wrap">
        <Choice
          label="Table"
          names={TABLES}
          value={name}
          onChange={(chosen) => adjust({ table: chosen, sort: undefined })}
        />
        <span class="push" />
        {tick?.estimate?.reconstructed && name !== "sensors" && (
          <span class="badge alarm">Reconstructed: the scan was false</span>
        )}
        {tick && (
          <>
            <time class="muted">{fullTime(tick.time)}</time>
            <button
              class="button pause"
              onClick={() => (picked === undefined ? pickTime(tick.time) : adjust({ time: undefined }))}
            >
              <Icon name={picked === undefined ? "pause" : "play"} /> {picked === undefined ? "Pause" : "Go live"}
            </button>
          </>
        )}
      </div>
      <Fault message={error} />
      {table ??
        (!pending && !error && (
          <p class="empty">{tick ? "This scan gave no estimate." : "There is no tick to show."}</p>
        ))}
    </main>
  );
}

/** Null while the answer is still another table's, and where there is no estimate. */
function tableOf(
  name: TableName,
  gridId: string,
  { time, estimate, sensors, anomalies }: Tick,
  model: Model,
): VNode | null {
  const { network } = model;
  const stamp = { time, ...(name !== "sensors" && { reconstructed: String(estimate?.reconstructed) }) };
  const table = <Row,>(rows: readonly Row[] | undefined, columns: Column<Row>[], usualSort?: string): VNode | null =>
    rows ? (
      <SortableTable
        key={name}
        label={TABLES[name]}
        fileName={`${gridId}-${name}.csv`}
        {...{ rows, columns, usualSort, stamp }}
      />
    ) : null;
  const isBus = ({ bus }: { bus: { id: string } }): boolean =>
    network.buses.at(network.busAt.get(bus.id) ?? Infinity)?.removed === false;
  const isBranch = ({ branch }: { branch: { id: string } }): boolean =>
    network.branches.at(network.branchAt.get(branch.id) ?? Infinity)?.removed === false;

  switch (name) {
    case "branches":
      return table(estimate?.branches?.filter(isBranch), branchColumns(model), "-loading_percent");
    case "buses":
      return table(estimate?.buses?.filter(isBus), busColumns(model, estimate?.violations ?? []));
    case "sensors": {
      const blamed = anomalies.flatMap((one) => ("sensors" in one ? one.sensors.map(({ id }) => id) : []));
      return table(sensors, sensorColumns(model, new Set(blamed)), "-residual_sigma");
    }
    case "taps":
      return table(estimate?.taps?.filter(isBranch), tapColumns(model));
    case "banks": {
      const present = new Set(network.shunts.flatMap(({ id, removed }) => (removed ? [] : id)));
      return table(
        estimate?.shunts?.filter(({ shunt }) => present.has(shunt.id)),
        bankColumns(model),
      );
    }
    case "violations":
      return table(estimate?.violations, violationColumns(model), "-beyond_the_limit_percent");
  }
}
