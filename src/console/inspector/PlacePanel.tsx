import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { nameOf } from "../anomalies/finding.ts";
import { useQuery } from "../client/useQuery.ts";
import { PlaceDetailsDocument } from "../generated/operations.ts";
import { type Branch, BRANCH_KIND_NAMES, describeBus, type Network, type Sensor } from "../network/network.ts";
import { adjust, type Place, selecting } from "../state/address.ts";
import { Fault } from "../ui/Fault.tsx";
import { SENSOR_KIND_NAMES } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Link, PlaceLink } from "../ui/Link.tsx";
import { BusTable, FlowTable, ReadingTable, SensorNotes } from "./placeTables.tsx";

interface Props {
  readonly gridId: string;
  readonly time: string | undefined;
  readonly place: Place;
  readonly network: Network;
  readonly sensors: readonly Sensor[];
}

/** What a place is, and what belongs to it. */
interface Surroundings {
  readonly description: ComponentChildren;
  readonly branches: readonly Branch[];
  readonly sensors: readonly Sensor[];
}

export function PlacePanel({ gridId, time, place, network, sensors }: Props): VNode {
  const around = useMemo(() => surroundingsOf(place, network, sensors), [place, network, sensors]);
  const ids = (items: readonly { id: string }[]): string[] => items.map(({ id }) => id);
  const buses = place.part === "bus" ? [place.id] : [];
  const { data, error } = useQuery(
    PlaceDetailsDocument,
    around && time !== undefined
      ? { grid: gridId, at: time, buses, branches: ids(around.branches), sensors: ids(around.sensors) }
      : null,
    { constant: true },
  );
  const tick = data?.grid?.tick;

  return (
    <section aria-label="Selection">
      <header class="place-head">
        <h2>{nameOf(place)}</h2>
        <IconButton icon="close" label="Clear the selection" onClick={() => adjust(selecting(null))} />
        <p class="muted">{around ? around.description : `This grid has no such ${place.part}.`}</p>
      </header>
      <Fault message={error} />
      {tick && (
        <>
          {place.part === "bus" && (
            <BusTable snapshot={tick.snapshot?.buses.at(0)} trusted={tick.trusted?.buses.at(0)} />
          )}
          <FlowTable flows={tick.trusted?.branches ?? []} network={network} seenFrom={buses.at(0)} />
          <ReadingTable readings={tick.sensors} />
          {place.part === "sensor" && tick.sensors.map((reading) => <SensorNotes key="notes" {...reading} />)}
          <Link to={{ grid: gridId, view: "anomalies", list: "anomalies", ...selecting(place) }}>
            Anomalies of this {place.part}
          </Link>
        </>
      )}
    </section>
  );
}

function surroundingsOf({ part, id }: Place, network: Network, sensors: readonly Sensor[]): Surroundings | null {
  const { buses, branches, busAt, branchAt } = network;
  const busLink = (busId: string): VNode => (
    <PlaceLink part="bus" id={busId}>
      bus {busId}
    </PlaceLink>
  );
  if (part === "bus") {
    const bus = busAt.get(id);
    if (bus === undefined) return null;
    return {
      description: describeBus(buses[bus]),
      branches: branches.filter(({ from, to }) => from === bus || to === bus),
      sensors: sensors.filter((sensor) => sensor.bus.id === id),
    };
  }
  if (part === "branch") {
    const branch = branches.at(branchAt.get(id) ?? Infinity);
    if (!branch) return null;
    const description = (
      <>
        {branch.name && `${branch.name} · `}
        {BRANCH_KIND_NAMES[branch.kind]} from {busLink(buses[branch.from].id)} to {busLink(buses[branch.to].id)}
      </>
    );
    return { description, branches: [branch], sensors: sensors.filter((sensor) => sensor.branch?.id === id) };
  }
  const sensor = sensors.find((one) => one.id === id);
  if (!sensor) return null;
  const description = (
    <>
      {SENSOR_KIND_NAMES[sensor.kind]} at {busLink(sensor.bus.id)}
      {sensor.branch && (
        <>
          , on{" "}
          <PlaceLink part="branch" id={sensor.branch.id}>
            branch {sensor.branch.id}
          </PlaceLink>
        </>
      )}
    </>
  );
  return { description, branches: [], sensors: [sensor] };
}
