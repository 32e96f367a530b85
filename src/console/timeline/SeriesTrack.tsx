import type { VNode } from "preact";
import { useQuery } from "../requests/useQuery.ts";
import { BranchSeriesDocument, BusSeriesDocument, SensorSeriesDocument } from "../generated/operations.ts";
import { useModel } from "../model/useModel.ts";
import { address, adjust, choiceOf, type Place } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Choice } from "../ui/Choice.tsx";
import { Fault } from "../ui/Fault.tsx";
import { capitalised } from "../ui/format.ts";
import { roughly, SECOND_MS } from "../ui/time.ts";
import { type Extent, MOST_POINTS } from "./extent.ts";
import { SeriesChart } from "./SeriesChart.tsx";
import type { Pointing } from "./TimeChart.tsx";
import type { Period } from "./usePeriod.ts";

interface Props extends Pointing {
  readonly gridId: string;
  readonly place: Place;
  readonly period: Period;
  readonly extent: Extent;
  readonly playhead: number;
}

const BUS_QUANTITIES = { p: "Active power", q: "Reactive power", v: "Voltage", angle: "Angle" };
const BRANCH_QUANTITIES = { p: "Active power", q: "Reactive power", loading: "Loading" };
const API_NAMES = { p: "ACTIVE_POWER", q: "REACTIVE_POWER", v: "VOLTAGE", angle: "ANGLE", loading: "LOADING" } as const;

/** The selected bus, branch or sensor over the timeline's period. */
export function SeriesTrack({ gridId, place, period: { from, to }, ...shared }: Props): VNode {
  const { part, id } = place;
  const { names, network } = useModel();
  const given = useStore(address).quantity;
  const isRated = part === "branch" && Boolean(network.branches.at(network.branchAt.get(id) ?? Infinity)?.rating);
  const atBus = choiceOf(BUS_QUANTITIES, given) ?? "v";
  const onBranch = choiceOf(BRANCH_QUANTITIES, given) ?? (isRated ? "loading" : "p");
  const common = { grid: gridId, id, from, to, maxPoints: MOST_POINTS };
  const ofBus = useQuery(BusSeriesDocument, part === "bus" ? { ...common, quantity: API_NAMES[atBus] } : null);
  const ofBranch = useQuery(
    BranchSeriesDocument,
    part === "branch" ? { ...common, quantity: API_NAMES[onBranch] } : null,
  );
  const ofSensor = useQuery(SensorSeriesDocument, part === "sensor" ? common : null);
  const { data, error } = part === "bus" ? ofBus : part === "branch" ? ofBranch : ofSensor;
  const choose = (quantity: string): void => adjust({ quantity });
  const series = data?.grid?.series;
  return (
    <section class="series-track" aria-label="History of the selection">
      <div class="row dock-bar">
        <h3>{capitalised(names.phrase(place))}</h3>
        <span class="muted">
          {series?.unit && `in ${{ "°": "degrees", "%": "percent of its rating" }[series.unit] ?? series.unit}`}
          {series?.bucketSeconds && `, as means over ${roughly(series.bucketSeconds * SECOND_MS)}`}
        </span>
        <span class="push" />
        {part === "bus" && <Choice label="Quantity" names={BUS_QUANTITIES} value={atBus} onChange={choose} />}
        {part === "branch" && <Choice label="Quantity" names={BRANCH_QUANTITIES} value={onBranch} onChange={choose} />}
      </div>
      {series ? (
        <SeriesChart series={series} {...shared} />
      ) : (
        <div class="track series blank">
          <Fault message={error} />
        </div>
      )}
    </section>
  );
}
