import type { VNode } from "preact";
import type { Method, ReplayFragment, ReplaySetup, ReplayStatus, Solver } from "../generated/operations.ts";

export const METHODS: Readonly<Record<Method, string>> = { STANDARD: "Standard", PAPER: "Paper" };
export const SOLVERS: Readonly<Record<Solver, string>> = { CIRCUIT: "Circuit", HIGHS: "HiGHS" };

export const SETUPS: Readonly<Record<ReplaySetup, string>> = { ORIGINAL: "As they were", CURRENT: "As corrected" };

const STATUSES: Readonly<Record<ReplayStatus, readonly [tone: string, name: string]>> = {
  QUEUED: ["", "Queued"],
  RUNNING: ["", "Running"],
  DONE: ["good", "Done"],
  FAILED: ["alarm", "Failed"],
  CANCELLED: ["", "Cancelled"],
};

/** Replays announce nothing, so their progress is asked for. */
export const PROGRESS_POLL_MS = 1000;

/** PAPER has fixed thresholds, so the rate of false alarms says nothing about it. */
export function describeSettings({ settings: { method, solver, falseAlarmRate }, setup }: ReplayFragment): string {
  const corrected = setup === "CURRENT" ? "Corrected sensors and model, " : "";
  return `${corrected}${METHODS[method]} method, ${SOLVERS[solver]} solver${method === "PAPER" ? "" : `, false alarm rate ${falseAlarmRate}`}`;
}

export function isUnfinished({ status }: ReplayFragment): boolean {
  return status === "QUEUED" || status === "RUNNING";
}

export function ReplayBadge({ replay: { status, progress } }: { replay: ReplayFragment }): VNode {
  const [tone, name] = STATUSES[status];
  return <span class={`badge ${tone}`}>{status === "RUNNING" ? `${name}, ${Math.floor(100 * progress)}%` : name}</span>;
}
