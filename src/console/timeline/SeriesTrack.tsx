import type { VNode } from "preact";
import { useQuery } from "../client/useQuery.ts";
import { type BusQuantity, BusSeriesDocument, SensorSeriesDocument } from "../generated/operations.ts";
import { address, adjust, choiceOf, type Place } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Choice } from "../ui/Choice.tsx";
import { Fault } from "../ui/Fault.tsx";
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

const QUANTITIES = { p: "Active power", q: "Reactive power", v: "Voltage", angle: "Angle" };
const API_NAMES: Readonly<Record<keyof typeof QUANTITIES, BusQuantity>> = {
  p: "ACTIVE_POWER",
  q: "REACTIVE_POWER",
  v: "VOLTAGE",
  angle: "ANGLE",
};

/** The selected bus or sensor over the timeline's period. */
export function SeriesTrack({ gridId, place: { part, id }, period: { from, to }, ...shared }: Props): VNode {
  const quantity = choiceOf(QUANTITIES, useStore(address).quantity) ?? "v";
  const common = { grid: gridId, id, from, to, maxPoints: MOST_POINTS };
  const ofBus = useQuery(BusSeriesDocument, part === "bus" ? { ...common, quantity: API_NAMES[quantity] } : null);
  const ofSensor = useQuery(SensorSeriesDocument, part === "sensor" ? common : null);
  const { data, error } = part === "bus" ? ofBus : ofSensor;
  const series = data?.grid?.series;
  return (
    <section class="series-track" aria-label="History of the selection">
      <div class="row dock-bar">
        <h3>
          {part === "bus" ? "Bus" : "Sensor"} {id}
        </h3>
        <span class="muted">
          {series && `in ${series.unit === "°" ? "degrees" : series.unit}`}
          {series?.bucketSeconds && `, as means over ${roughly(series.bucketSeconds * SECOND_MS)}`}
        </span>
        <span class="push" />
        {part === "bus" && (
          <Choice
            label="Quantity"
            names={QUANTITIES}
            value={quantity}
            onChange={(name) => adjust({ quantity: name })}
          />
        )}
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
