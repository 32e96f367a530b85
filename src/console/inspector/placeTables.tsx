import type { VNode } from "preact";
import type { BusStateFragment, FlowFragment, ReadingFragment } from "../generated/operations.ts";
import type { Network } from "../network/network.ts";
import { deviation, figure, measure } from "../ui/format.ts";
import { PlaceLink } from "../ui/Link.tsx";
import { Table } from "../ui/Table.tsx";
import { signedTime } from "../ui/time.ts";

const BUS_ROWS = [
  ["Voltage", "pu", "voltagePu", "voltageStdDevPu"],
  ["Angle", "°", "angleDeg", "angleStdDevDeg"],
  ["Injection", "MW", "injectionMw", "injectionStdDevMw"],
  ["Injection", "Mvar", "injectionMvar", "injectionStdDevMvar"],
] as const;

export function BusTable({ snapshot, trusted }: { snapshot?: BusStateFragment; trusted?: BusStateFragment }): VNode {
  const figures = ["Snapshot", "Trusted", "Std. dev."];
  return (
    <Table label="State" columns={["Quantity", ...figures]} figures={figures}>
      {BUS_ROWS.map(([name, unit, value, stdDev]) => (
        <tr key={value}>
          <td>
            {name} <span class="muted">{unit}</span>
          </td>
          <td class="figure">{measure(snapshot?.[value], unit)}</td>
          <td class="figure">{measure(trusted?.[value], unit)}</td>
          <td class="figure muted">{deviation(trusted?.[stdDev])}</td>
        </tr>
      ))}
    </Table>
  );
}

/** The trusted flows into branches, at the bus `seenFrom` or at both ends. */
export function FlowTable({
  flows,
  network,
  seenFrom,
}: {
  flows: readonly FlowFragment[];
  network: Network;
  seenFrom?: string;
}): VNode | null {
  const rows = flows.flatMap(({ branch: { id }, closed, fromMw, fromMvar, toMw, toMvar }) => {
    const branch = network.branches[network.branchAt.get(id) ?? 0];
    const [from, to] = [network.buses[branch.from].id, network.buses[branch.to].id];
    return [
      { id, closed, near: from, far: to, mw: fromMw, mvar: fromMvar },
      { id, closed, near: to, far: from, mw: toMw, mvar: toMvar },
    ].filter(({ near }) => seenFrom === undefined || near === seenFrom);
  });
  return rows.length === 0 ? null : (
    <Table label="Flows" columns={["Branch", "Towards bus", "MW", "Mvar"]} figures={["MW", "Mvar"]}>
      {rows.map(({ id, closed, far, mw, mvar }, index) => (
        <tr key={index}>
          <td>
            <PlaceLink part="branch" id={id} /> {!closed && <span class="badge">Open</span>}
          </td>
          <td>
            <PlaceLink part="bus" id={far} />
          </td>
          <td class="figure">{measure(mw, "MW")}</td>
          <td class="figure">{measure(mvar, "Mvar")}</td>
        </tr>
      ))}
    </Table>
  );
}

export function ReadingTable({ readings }: { readings: readonly ReadingFragment[] }): VNode | null {
  const figures = ["Reading", "Snapshot", "Residual"];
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
