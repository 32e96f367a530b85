import { positionsOf } from "../../grid/positions.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import type { GridState } from "../../simulation/flow/gridState.ts";
import type { SimulatedTick } from "../../simulation/scenario.ts";
import { falseFindings, type Finding, locate, type Located, voltageError } from "../../simulation/scoring.ts";
import type { RemoteGrid } from "./remoteGrid.ts";

export const VOLTAGE_FIELDS = "voltageMagnitudes voltageAngles";

/** The selection on `Tick` that gives an `AnsweredTick`. */
export const JUDGED_FIELDS = `
  snapshot: estimate(kind: SNAPSHOT) { ${VOLTAGE_FIELDS} }
  trusted: estimate { ${VOLTAGE_FIELDS} }
  anomalies {
    kind
    message
    ... on BadData { sensors { id } }
    ... on TopologyError { branch { id } }
  }`;

export interface AnsweredVoltages {
  readonly voltageMagnitudes: readonly (number | null)[];
  readonly voltageAngles: readonly (number | null)[];
}

type AnsweredAnomaly = { readonly message: string } & (
  | { readonly kind: "BAD_DATA"; readonly sensors: readonly { readonly id: string }[] }
  | { readonly kind: "TOPOLOGY_ERROR"; readonly branch: { readonly id: string } }
  | { readonly kind: "FALSE_DATA_INJECTION" }
);

export interface AnsweredTick {
  readonly snapshot: AnsweredVoltages | null;
  readonly trusted: AnsweredVoltages | null;
  readonly anomalies: readonly AnsweredAnomaly[];
}

/** A server's answer to one scan, set against the truth. */
export interface Judgement extends Pick<SimulatedTick, "index" | "switched" | "planted"> {
  readonly time: number;
  readonly messages: readonly string[];
  /** Those that are about more than meters that are broken for good. */
  readonly news: readonly string[];
  /** How many findings name no broken meter and nothing planted. */
  readonly falseFindings: number;
  readonly located: Located;
  readonly attackFound: boolean;
  /** Per unit; NaN without an estimate. */
  readonly snapshotError: number;
  readonly trustedError: number;
}

export function judgeTick(remote: RemoteGrid, tick: SimulatedTick, answer: AnsweredTick): Judgement {
  const { index, switched, planted, truth, scan, world } = tick;
  const findings = answer.anomalies.map((anomaly) => findingOf(remote, anomaly));
  const isOldNews = (finding: Finding): boolean =>
    finding.kind === "BAD_DATA" &&
    finding.sensors.every((named) => world.brokenMeters.some(({ sensor }) => sensor === named));
  return {
    index,
    switched,
    planted,
    time: scan.time,
    messages: answer.anomalies.map(({ message }) => message),
    news: answer.anomalies.filter((_, at) => !isOldNews(findings[at])).map(({ message }) => message),
    falseFindings: falseFindings(tick, findings).length,
    located: locate(remote.grid, planted, findings),
    attackFound: findings.some(({ kind }) => kind === "FALSE_DATA_INJECTION"),
    snapshotError: errorOf(truth, answer.snapshot),
    trustedError: errorOf(truth, answer.trusted),
  };
}

export function errorOf(truth: GridState, answer: AnsweredVoltages | null): number {
  if (!answer) return NaN;
  const part = (project: (angle: number) => number): Float64Array =>
    Float64Array.from(answer.voltageMagnitudes, (magnitude, bus) =>
      magnitude === 0 ? 0 : (magnitude ?? NaN) * project((answer.voltageAngles[bus] ?? NaN) / DEGREES_PER_RADIAN),
    );
  return voltageError(truth, { voltageReal: part(Math.cos), voltageImaginary: part(Math.sin) });
}

function findingOf({ grid, sensors }: RemoteGrid, anomaly: AnsweredAnomaly): Finding {
  switch (anomaly.kind) {
    case "BAD_DATA":
      return { kind: anomaly.kind, sensors: anomaly.sensors.map(({ id }) => positionsOf(sensors).get(id) ?? -1) };
    case "TOPOLOGY_ERROR":
      return { kind: anomaly.kind, branch: grid.branches.findIndex(({ id }) => id === anomaly.branch.id) };
    case "FALSE_DATA_INJECTION":
      return anomaly;
  }
}
