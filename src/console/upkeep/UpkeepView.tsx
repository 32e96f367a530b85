import "./upkeep.css";
import type { VNode } from "preact";
import { useQuery } from "../requests/useQuery.ts";
import { DiagnosesDocument, type DiagnosesQuery, type GridHeadFragment } from "../generated/operations.ts";
import { address, adjust, choiceOf } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Choice } from "../ui/Choice.tsx";
import { ExportButton } from "../ui/ExportButton.tsx";
import { Fault } from "../ui/Fault.tsx";
import { figure } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { saveCsv } from "../ui/saveCsv.ts";
import { signedTime } from "../ui/time.ts";
import { usePages } from "../ui/usePages.tsx";
import { ModelErrorCard } from "./ModelErrorCard.tsx";
import { Revisions } from "./Revisions.tsx";
import { OutOfService, SensorFaultCard } from "./SensorFaults.tsx";
import { SettingsForm } from "./SettingsForm.tsx";

type Diagnoses = NonNullable<DiagnosesQuery["grid"]>;

/** Each has a chart, so fewer go on a page than in a table. */
const CARDS_PER_PAGE = 12;

/** What history says needs mending, the means to mend it, and a way to see what that would have changed. */
export function UpkeepView({ grid }: { grid: GridHeadFragment }): VNode {
  const { data, error } = useQuery(DiagnosesDocument, { grid: grid.id });
  const found = data?.grid;
  const tab = (name: string, count: number | undefined): string => (count ? `${name} (${figure(count, 0)})` : name);
  const lists = {
    sensors: tab("Sensor faults", found?.sensorFaults.length),
    model: tab("Model errors", found?.modelErrors.length),
    revisions: "Revisions",
    settings: "Settings",
  };
  const list = choiceOf(lists, useStore(address).list) ?? "sensors";
  const isDiagnosis = list === "sensors" || list === "model";
  const cards =
    list === "sensors"
      ? found?.sensorFaults.map((fault) => <SensorFaultCard key={fault.sensor.id} gridId={grid.id} fault={fault} />)
      : found?.modelErrors.map((one) => (
          <ModelErrorCard key={`${one.parameter} ${one.branch.id}`} grid={grid} error={one} />
        ));
  const { after = "0", pager } = usePages(list);
  const end = Number(after) + CARDS_PER_PAGE;

  return (
    <main class="page stack">
      <div class="row wrap">
        <Choice label="List" names={lists} value={list} onChange={(name) => adjust({ list: name })} />
        {isDiagnosis && found?.lesson && (
          <span class="muted">
            Worst first, from the scans up to <time>{signedTime(found.lesson.time)}</time>.
          </span>
        )}
        <div class="row push">
          <Link class="button" to={{ grid: grid.id, view: "replay", setup: "CURRENT" }}>
            Replay with the corrections
          </Link>
          {isDiagnosis && found && <ExportButton save={() => save(grid.id, list, found)} />}
        </div>
      </div>
      <Fault message={error} />
      {list === "revisions" && <Revisions grid={grid} />}
      {list === "settings" && <SettingsForm gridId={grid.id} />}
      {isDiagnosis && found && cards && (
        <div class="card">
          {cards.slice(Number(after), end)}
          {cards.length === 0 && <p class="empty">{whyEmpty(list, grid, found)}</p>}
          {pager({ hasNextPage: end < cards.length, endCursor: String(end) })}
        </div>
      )}
      {list === "sensors" && <OutOfService gridId={grid.id} />}
    </main>
  );
}

/** An empty list is good news only once history has been looked at. */
function whyEmpty(list: "sensors" | "model", grid: GridHeadFragment, { settings, lesson }: Diagnoses): string {
  if (!settings.learning || grid.settings.method === "PAPER")
    return "Learning is off for this grid, so nothing is diagnosed.";
  if (!lesson) return "History is still too short for a diagnosis.";
  return list === "sensors" ? "History shows no faulty sensor." : "History contradicts no value in the model.";
}

/** With the columns that the command line writes. */
function save(gridId: string, list: "sensors" | "model", { sensorFaults, modelErrors }: Diagnoses): Promise<void> {
  return list === "sensors"
    ? saveCsv(`${gridId}-sensor-faults.csv`, sensorFaults, {
        sensor: ({ sensor }) => sensor.id,
        condition: ({ condition }) => condition,
        since: ({ since }) => since,
        message: ({ message }) => message,
      })
    : saveCsv(`${gridId}-model-errors.csv`, modelErrors, {
        branch: ({ branch }) => branch.id,
        parameter: ({ parameter }) => parameter,
        factor: ({ factor }) => factor,
        message: ({ message }) => message,
      });
}
