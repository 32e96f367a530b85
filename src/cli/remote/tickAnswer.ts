import type { ShuntEstimate, TapEstimate, Violation } from "../../library/types.ts";
import { BRANCH_FIELDS } from "../files/resultRows.ts";
import type { AnomalyReport, EstimateReport, TickReport } from "../files/tickReport.ts";

// How a tick is asked for, and how the answer, which nests each id in an object, becomes a report.

export interface Identified {
  readonly id: string;
}

export const idsOf = (items: readonly Identified[]): string[] => items.map(({ id }) => id);

/** The fields of a tick that say what was found. */
export const VERDICT_FIELDS = `
  time status statusReason
  anomalies {
    kind score message
    ... on BadData { sensors { id } }
    ... on TopologyError { branch { id } closed }
    ... on FalseDataInjection { buses { id } }
  }`;

type AnomalyAnswer = Omit<AnomalyReport, "sensors" | "branch" | "buses"> & {
  readonly sensors?: readonly Identified[];
  readonly branch?: Identified;
  readonly buses?: readonly Identified[];
};

export interface VerdictAnswer extends Omit<TickReport, "estimate" | "anomalies"> {
  readonly anomalies: readonly AnomalyAnswer[];
}

export function verdictOf({ time, status, statusReason, anomalies }: VerdictAnswer): Omit<TickReport, "estimate"> {
  const reports = anomalies.map(({ kind, score, message, sensors, branch, closed, buses }) => ({
    ...{ kind, score, message, sensors: sensors && idsOf(sensors), branch: branch?.id, closed },
    buses: buses && idsOf(buses),
  }));
  return { time, status, statusReason, anomalies: reports };
}

export function estimateFields(withBranches: boolean): string {
  return `
    voltageMagnitudes voltageAngles injectionsMw injectionsMvar openBranches reconstructed filledBuses { id }
    flowsMw flowsMvar loadingsPercent
    taps { branch { id } position ratio shiftDeg }
    shunts { shunt { id } steps }
    violations { kind bus { id } branch { id } excessPercent message }
    ${withBranches ? `branches { ${BRANCH_FIELDS.join(" ")} }` : ""}`;
}

export interface EstimateAnswer extends Omit<EstimateReport, "filledBuses" | "taps" | "shunts" | "violations"> {
  readonly filledBuses: readonly Identified[];
  readonly taps: readonly (Omit<TapEstimate, "branch"> & { readonly branch: Identified })[];
  readonly shunts: readonly (Omit<ShuntEstimate, "shunt"> & { readonly shunt: Identified })[];
  readonly violations: readonly (Omit<Violation, "bus" | "branch"> & Record<"bus" | "branch", Identified | null>)[];
}

export function estimateOf(answer: EstimateAnswer): EstimateReport {
  return {
    ...answer,
    filledBuses: idsOf(answer.filledBuses),
    taps: answer.taps.map((tap) => ({ ...tap, branch: tap.branch.id })),
    shunts: answer.shunts.map((shunt) => ({ ...shunt, shunt: shunt.shunt.id })),
    violations: answer.violations.map((one) => ({ ...one, bus: one.bus?.id ?? null, branch: one.branch?.id ?? null })),
  };
}
