import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { useQuery } from "../requests/useQuery.ts";
import { PlaceDetailsDocument } from "../generated/operations.ts";
import { PlaceLink } from "../model/PlaceLink.tsx";
import { type Model, useModel } from "../model/useModel.ts";
import { adjust, type Place, selecting } from "../state/address.ts";
import { Fault } from "../ui/Fault.tsx";
import { capitalised } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Link } from "../ui/Link.tsx";
import { BranchFacts, BusTable, EquipmentList, FlowTable, ReadingTable, SensorNotes } from "./placeTables.tsx";

/** What belongs to a place, by position for buses and by id for the rest. */
interface Surroundings {
  readonly buses: readonly number[];
  readonly branches: readonly string[];
  readonly sensors: readonly string[];
  /** The places that it is at or within. */
  readonly related: readonly Place[];
}

export function PlacePanel({ gridId, time, place }: { gridId: string; time: string | undefined; place: Place }): VNode {
  const model = useModel();
  const { names, network } = model;
  const { part, id } = place;
  const { buses, branches, sensors, related } = useMemo(() => surroundingsOf(place, model), [place, model]);
  const description = names.describe(place);
  const { data, error } = useQuery(
    PlaceDetailsDocument,
    description !== null && time !== undefined
      ? {
          grid: gridId,
          at: time,
          buses: part === "bus" ? [id] : [],
          branches,
          sensors,
          withTaps: part === "branch" && network.branches[network.branchAt.get(id) ?? 0].kind === "TRANSFORMER",
          withShunts: buses.some((bus) => network.buses[bus].shunts.length > 0),
        }
      : null,
    { constant: true },
  );
  const tick = data?.grid?.tick;
  const trusted = tick?.trusted;
  const clear = (): void => adjust({ ...selecting(null), ...(part === "substation" && { substation: undefined }) });

  return (
    <section aria-label="Selection">
      <header class="place-head">
        <h2>
          {capitalised(names.phrase(place))}{" "}
          {trusted?.reconstructed && part !== "sensor" && <span class="badge alarm">Reconstructed</span>}
        </h2>
        <IconButton icon="close" label="Clear the selection" onClick={clear} />
        <p class="muted">{description ?? ((part !== "sensor" || model.sensors) && `This grid has no such ${part}.`)}</p>
      </header>
      <Fault message={error} />
      {tick && (
        <>
          {part === "bus" && (
            <BusTable
              bus={network.buses[buses[0]]}
              snapshot={tick.snapshot?.buses.at(0)}
              trusted={trusted?.buses.at(0)}
              reconstructed={trusted?.reconstructed}
            />
          )}
          {part === "branch" &&
            trusted?.branches.map((flow) => (
              <BranchFacts
                key="facts"
                flow={flow}
                asSent={trusted.reconstructed ? tick.snapshot?.branches.at(0) : undefined}
                tap={trusted.taps?.find(({ branch }) => branch.id === id)}
              />
            ))}
          <FlowTable flows={trusted?.branches ?? []} seenFrom={part === "branch" ? undefined : buses} />
          <EquipmentList buses={buses} shunts={trusted?.shunts ?? []} />
          <ReadingTable readings={tick.sensors} />
          {part === "sensor" && tick.sensors.map((reading) => <SensorNotes key="notes" {...reading} />)}
        </>
      )}
      <p class="chips">
        {related.map((other) => (
          <PlaceLink key={JSON.stringify(other)} {...other}>
            {names.phrase(other)}
          </PlaceLink>
        ))}
        {description !== null && part !== "substation" && (
          <Link to={{ grid: gridId, view: "anomalies", list: "anomalies", ...selecting(place) }}>
            Anomalies of this {part}
          </Link>
        )}
      </p>
      {names.label(place) !== id && (
        <p class="muted small">
          Its id is <code>{id}</code>
        </p>
      )}
    </section>
  );
}

function surroundingsOf({ part, id }: Place, { network, sensors = [] }: Model): Surroundings {
  const { buses, branches, substations, busAt, branchAt, substationAt } = network;
  const ids = (items: readonly { id: string }[]): string[] => items.map((item) => item.id);
  const none = { buses: [], branches: [], sensors: [], related: [] };
  if (part === "sensor") {
    const sensor = sensors.find((one) => one.id === id);
    if (!sensor) return none;
    const on: Place[] = sensor.branch ? [{ part: "branch", id: sensor.branch.id }] : [];
    return { ...none, sensors: [id], related: [{ part: "bus", id: sensor.bus.id }, ...on] };
  }
  if (part === "branch") {
    return {
      ...none,
      branches: branchAt.has(id) ? [id] : [],
      sensors: ids(sensors.filter(({ branch }) => branch?.id === id)),
    };
  }
  if (part === "substation") {
    const inside = new Set(substations.at(substationAt.get(id) ?? Infinity)?.buses);
    const carriers = branches.filter(
      ({ kind, from, to, removed }) => kind !== "SWITCH" && !removed && (inside.has(from) || inside.has(to)),
    );
    return { ...none, buses: [...inside], branches: ids(carriers) };
  }
  const bus = busAt.get(id);
  if (bus === undefined) return none;
  const substation = substations.at(buses[bus].substation ?? Infinity);
  return {
    buses: [bus],
    branches: ids(branches.filter(({ from, to, removed }) => !removed && (from === bus || to === bus))),
    sensors: ids(sensors.filter((sensor) => sensor.bus.id === id)),
    related: substation ? [{ part: "substation", id: substation.id }] : [],
  };
}
