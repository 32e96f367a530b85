import "./anomalies.css";
import type { VNode } from "preact";
import { useQuery } from "../requests/useQuery.ts";
import { type GridHeadFragment, WorstSensorsDocument } from "../generated/operations.ts";
import { Search } from "../model/Search.tsx";
import { useModel } from "../model/useModel.ts";
import { address, adjust, choiceOf, type Place, placeOf, selecting } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Choice } from "../ui/Choice.tsx";
import { ExportButton } from "../ui/ExportButton.tsx";
import { figure, KIND_NAMES } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Link } from "../ui/Link.tsx";
import { parseTime, toIso } from "../ui/time.ts";
import { TimeField } from "../ui/TimeField.tsx";
import { AnomalyTable } from "./AnomalyTable.tsx";
import { exportAnomalies, exportIncidents } from "./exportCsv.ts";
import { IncidentTable } from "./IncidentTable.tsx";

const LISTS = { incidents: "Incidents", anomalies: "Every anomaly" };
const STATES = { any: "Any", open: "Open", unacknowledged: "Unacknowledged" };

export function AnomaliesView({ grid }: { grid: GridHeadFragment }): VNode {
  const current = useStore(address);
  const list = choiceOf(LISTS, current.list) ?? "incidents";
  const kind = choiceOf(KIND_NAMES, current.kind);
  const state = choiceOf(STATES, current.state) ?? "any";
  const place = placeOf({ ...current, substation: undefined });
  const [from, to] = [current.from, current.to].map(parseTime);
  const isoOf = (time: number | undefined): string | undefined => (time === undefined ? undefined : toIso(time));

  const period = { grid: grid.id, from: isoOf(from), to: isoOf(to) };
  const common = { ...period, kinds: kind && [kind] };
  const incidents = {
    ...common,
    open: state === "open" || undefined,
    acknowledged: state === "unacknowledged" ? false : undefined,
  };
  const anomalies = { ...common, ...(place && { [place.part]: place.id }) };
  const refresh = grid.tick?.time;
  const worst = useQuery(WorstSensorsDocument, period).data?.grid?.worstSensors.nodes ?? [];
  const { names } = useModel();

  return (
    <main class="page stack">
      <div class="row wrap">
        <Choice label="List" names={LISTS} value={list} onChange={(name) => adjust({ list: name })} />
        <span class="muted">
          {list === "incidents" ? "Ticks with one cause, newest first." : "Each finding of each tick, newest first."}
        </span>
        <ExportButton save={() => (list === "incidents" ? exportIncidents(incidents) : exportAnomalies(anomalies))} />
      </div>
      <div class="row wrap filters">
        <div class="field">
          <span>Kind</span>
          <Choice
            label="Kind"
            names={{ all: "All", ...KIND_NAMES }}
            value={kind ?? "all"}
            onChange={(name) => adjust({ kind: name === "all" ? undefined : name })}
          />
        </div>
        {list === "incidents" ? (
          <div class="field">
            <span>State</span>
            <Choice label="State" names={STATES} value={state} onChange={(name) => adjust({ state: name })} />
          </div>
        ) : (
          <PlaceFilter place={place} />
        )}
        <TimeField label="From" value={from} onChange={(time) => adjust({ from: isoOf(time) })} />
        <TimeField label="Up to" value={to} onChange={(time) => adjust({ to: isoOf(time) })} />
      </div>
      {list === "incidents" ? (
        <IncidentTable key={JSON.stringify(incidents)} filter={incidents} refresh={refresh} />
      ) : (
        <AnomalyTable filter={anomalies} refresh={refresh} />
      )}
      {worst.length > 0 && (
        <p class="row wrap worst-sensors">
          <span class="muted">Sensors most often blamed</span>
          {worst.map(({ sensor: { id }, anomalyCount }) => (
            <Link
              key={id}
              to={{ ...current, list: "anomalies", kind: undefined, ...selecting({ part: "sensor", id }) }}
            >
              {names.label({ part: "sensor", id })} <span class="muted">({figure(anomalyCount, 0)})</span>
            </Link>
          ))}
        </p>
      )}
    </main>
  );
}

function PlaceFilter({ place }: { place: Place | null }): VNode {
  const { names } = useModel();
  return (
    <div class="field">
      <span>Place</span>
      {place ? (
        <div class="row place-filter">
          {names.phrase(place)}
          <IconButton icon="close" label="Any place" onClick={() => adjust(selecting(null))} />
        </div>
      ) : (
        <Search substations={false} onPick={(found) => adjust(selecting(found))} />
      )}
    </div>
  );
}
