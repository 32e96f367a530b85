import type { VNode } from "preact";
import type {
  BankRowFragment,
  BusStateFragment,
  FlowFragment,
  ReadingFragment,
  TapFragment,
} from "../generated/operations.ts";
import { APPLIANCE_KIND_NAMES, labelOf, shuntKindOf } from "../model/Names.ts";
import type { Branch, Bus } from "../model/network.ts";
import { PlaceLink } from "../model/PlaceLink.tsx";
import { useModel } from "../model/useModel.ts";
import { deviation, figure, measure, percent, round } from "../ui/format.ts";
import { Mark } from "../ui/Mark.tsx";
import { Table } from "../ui/Table.tsx";
import { signedTime } from "../ui/time.ts";

const BUS_ROWS = [
  ["Voltage", "kV", "voltageKv", null],
  ["Voltage", "pu", "voltagePu", "voltageStdDevPu"],
  ["Angle", "°", "angleDeg", "angleStdDevDeg"],
  ["Injection", "MW", "injectionMw", "injectionStdDevMw"],
  ["Injection", "Mvar", "injectionMvar", "injectionStdDevMvar"],
] as const;

interface BusProps {
  readonly bus: Bus;
  readonly snapshot?: BusStateFragment;
  readonly trusted?: BusStateFragment;
  readonly reconstructed?: boolean;
}

/** Under attack, the state as it was sent stands beside its reconstruction. */
export function BusTable({ bus, snapshot, trusted, reconstructed }: BusProps): VNode {
  const states = reconstructed ? { "As sent": snapshot, Reconstructed: trusted } : { Estimate: trusted };
  const figures = [...Object.keys(states), "Std. dev."];
  const [lowest, highest] = [bus.lowestVoltagePu, bus.highestVoltagePu];
  return (
    <>
      <Table label="State" columns={["Quantity", ...figures]} figures={figures}>
        {BUS_ROWS.filter(([, unit]) => unit !== "kV" || bus.baseKv).map(([name, unit, value, stdDev]) => (
          <tr key={value}>
            <td>
              {name} <span class="muted">{unit}</span>
            </td>
            {Object.entries(states).map(([column, state]) => (
              <td key={column} class="figure">
                {measure(state?.[value], unit)}
              </td>
            ))}
            <td class="figure muted">{stdDev && deviation(trusted?.[stdDev])}</td>
          </tr>
        ))}
      </Table>
      {(lowest !== null || highest !== null) && (
        <p class="muted small">
          Its voltage may be{" "}
          {[lowest !== null && `from ${figure(lowest, 3)}`, highest !== null && `up to ${figure(highest, 3)}`]
            .filter(Boolean)
            .join(" ")}{" "}
          pu.
        </p>
      )}
    </>
  );
}

function ratingOf({ rating }: Branch): string | null {
  const [mva, amperes] = [rating?.fromMva ?? rating?.toMva, rating?.fromAmperes ?? rating?.toAmperes];
  return mva != null ? `${round(mva)} MVA` : amperes != null ? `${round(amperes)} A` : null;
}

export function BranchFacts({
  flow,
  asSent,
  tap,
}: {
  flow: FlowFragment;
  asSent?: FlowFragment;
  tap?: TapFragment;
}): VNode {
  const { branches, branchAt } = useModel().network;
  const rating = ratingOf(branches[branchAt.get(flow.branch.id) ?? 0]);
  const range = tap?.branch.tapChanger;
  const facts = {
    Status: flow.closed ? "Closed" : "Open",
    Loading: rating
      ? `${percent(flow.loadingPercent)} of ${rating}${asSent ? ", reconstructed" : ""}`
      : "No rating in the model",
    "As sent": asSent && `${round(asSent.fromMw)} MW${rating ? `, ${percent(asSent.loadingPercent)}` : ""}`,
    Current: flow.fromAmperes !== null && `${round(flow.fromAmperes)} A, and ${round(flow.toAmperes)} A at the far end`,
    Loss: Boolean(flow.lossMw) && `${measure(flow.lossMw, "MW")} MW`,
    Tap:
      range &&
      `${measure(tap.position, "")} of ${figure(range.lowest, 0)} to ${figure(range.highest, 0)}, ratio ${figure(tap.ratio, 4)}`,
    "Phase shift": Boolean(tap?.shiftDeg) && `${figure(tap?.shiftDeg, 2)}°`,
  };
  return (
    <dl class="facts">
      {Object.entries(facts).map(
        ([name, fact]) => fact && [<dt key={name}>{name}</dt>, <dd key={`${name} is`}>{fact}</dd>],
      )}
    </dl>
  );
}

/** The trusted flows into branches, at the buses `seenFrom` or at both ends. */
export function FlowTable({
  flows,
  seenFrom,
}: {
  flows: readonly FlowFragment[];
  seenFrom?: readonly number[];
}): VNode | null {
  const { branches, branchAt, buses, substations } = useModel().network;
  const rows = flows.flatMap(({ branch: { id }, closed, loadingPercent, fromMw, fromMvar, toMw, toMvar }) => {
    const { from, to } = branches[branchAt.get(id) ?? 0];
    const ends = [
      { id, closed, loadingPercent, near: from, far: to, mw: fromMw, mvar: fromMvar },
      { id, closed, loadingPercent, near: to, far: from, mw: toMw, mvar: toMvar },
    ];
    return seenFrom ? ends.filter(({ near }) => seenFrom.includes(near)).slice(0, 1) : ends;
  });
  const leaves = ({ near, far }: (typeof rows)[number]): number =>
    Number(buses[near].substation !== buses[far].substation);
  const levelOf = ({ near }: (typeof rows)[number]): number => buses[near].baseKv ?? 0;
  if (seenFrom) rows.sort((one, other) => leaves(other) - leaves(one) || levelOf(other) - levelOf(one));
  const towards = (near: number, far: number): VNode => {
    const { substation, id, baseKv } = buses[far];
    if (substation !== null && substation !== buses[near].substation)
      return <PlaceLink part="substation" id={substations[substation].id} />;
    return (
      <PlaceLink part="bus" id={id}>
        {substation !== null && baseKv !== buses[near].baseKv ? `${baseKv ?? "?"} kV` : undefined}
      </PlaceLink>
    );
  };
  const figures = seenFrom ? ["MW", "Mvar", "Loading"] : ["MW", "Mvar"];
  return rows.length === 0 ? null : (
    <Table label="Flows" columns={[seenFrom ? "Branch" : "From", "Towards", ...figures]} figures={figures}>
      {rows.map(({ id, closed, loadingPercent, near, far, mw, mvar }, index) => (
        <tr key={index}>
          <td>{seenFrom ? <PlaceLink part="branch" id={id} /> : towards(far, near)}</td>
          <td>{towards(near, far)}</td>
          <td class="figure">{round(mw)}</td>
          <td class="figure">{round(mvar)}</td>
          {seenFrom && <td class="figure">{closed ? percent(loadingPercent) : "open"}</td>}
        </tr>
      ))}
    </Table>
  );
}

/** The generators, loads and banks at some buses. */
export function EquipmentList({
  buses,
  shunts,
}: {
  buses: readonly number[];
  shunts: readonly BankRowFragment[];
}): VNode | null {
  const at = useModel().network.buses;
  const rows = buses.flatMap((bus) => [
    ...at[bus].appliances.map(({ kind, name }) => ({
      mark: kind,
      words: APPLIANCE_KIND_NAMES[kind],
      name,
      state: null,
    })),
    ...at[bus].shunts.map((shunt) => {
      const { steps, injectionMvar } = shunts.find((one) => one.shunt.id === shunt.id) ?? {};
      const state = `${measure(steps, "")} of ${shunt.stepCount} in, ${round(injectionMvar)} Mvar`;
      return {
        mark: shunt.ratedMvar < 0 ? "REACTOR" : "CAPACITOR",
        words: shuntKindOf(shunt),
        name: labelOf(shunt),
        state,
      } as const;
    }),
  ]);
  return rows.length === 0 ? null : (
    <ul aria-label="Equipment">
      {rows.map(({ mark, words, name, state }, index) => (
        <li key={index} class="row">
          <Mark name={mark} /> {words} <span class="muted digest-place">{name}</span>
          <span class="figure">{state}</span>
        </li>
      ))}
    </ul>
  );
}

export function ReadingTable({ readings }: { readings: readonly ReadingFragment[] }): VNode | null {
  const figures = ["Reading", "Fitted", "Residual"];
  return readings.length === 0 ? null : (
    <Table label="Readings" columns={["Sensor", ...figures]} figures={figures}>
      {readings.map(({ sensor: { id, unit }, reading, estimate, normalisedResidual, critical }) => (
        <tr key={id}>
          <td>
            <PlaceLink part="sensor" id={id} /> <span class="muted">{unit}</span>
          </td>
          <td class="figure">{measure(reading, unit)}</td>
          <td class="figure">{measure(estimate, unit)}</td>
          <td class="figure muted">
            {critical ? "critical" : normalisedResidual === null ? "–" : `${figure(normalisedResidual, 1)} σ`}
          </td>
        </tr>
      ))}
    </Table>
  );
}

export function SensorNotes({ sensor: { stdDev, unit, retiredAt }, critical }: ReadingFragment): VNode {
  return (
    <p class="muted">
      Its noise has a standard deviation of {Number(stdDev.toPrecision(3))} {unit}.
      {critical && " No other reading checks it in this scan, so an error in it would go unseen."}
      {retiredAt && ` Its readings have been ignored since ${signedTime(retiredAt)}.`}
    </p>
  );
}
