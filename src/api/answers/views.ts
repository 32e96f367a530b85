import type { FalseDataInjection } from "../../detection/assessment.ts";
import type { Prior } from "../../dynwatch/history.ts";
import type { Settings } from "../../estimation/settings.ts";
import type { BadData, Estimate, ProgramReport, TopologyError } from "../../estimation/snapshot.ts";
import type { Violation } from "../../estimation/violations.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Lesson, ModelError, SensorFault } from "../../learning/lesson.ts";
import type { Incident, IncidentFilter } from "../../store/incidents/readIncidents.ts";
import type { Replay } from "../../store/replays/readReplays.ts";
import type { RevisionHead, StoredGrid } from "../../store/storedGrid.ts";
import type { Anomaly, StoredKind, TickSummary } from "../../store/tick.ts";
import type { StoredAnomaly } from "../../store/ticks/anomalyRow.ts";
import type { Voltages } from "../../store/ticks/readEstimates.ts";
import type { Page } from "./paging.ts";

// What resolvers hand to each other. Inside, buses, branches and sensors are positions, so each view carries its grid.

type InGrid<Value> = Value & { readonly grid: StoredGrid };

/** A sensor or a piece of equipment, by its place in the grid's list of them. */
export type Placed = InGrid<{ readonly position: number }>;
/** `network` is the model that the estimate was made with, whose ratings and ratios may no longer be the grid's. */
export type PlacedEstimate = Placed & { readonly estimate: Estimate; readonly network: Grid };
export type PlacedFlow = PlacedEstimate & { readonly closed: boolean };

export interface EstimateView {
  readonly tick: TickSummary;
  readonly kind: StoredKind;
  readonly voltages: Voltages;
  /** Each is read or computed at most once, and only if a field needs it. */
  readonly whole: () => Promise<Estimate>;
  readonly program: () => Promise<ProgramReport>;
}

/** One that comes without its tick is of the grid's own run. */
export type AnomalyView<Finding extends Anomaly = Anomaly> = InGrid<StoredAnomaly<Finding> & { tick?: TickSummary }>;
export type BadDataView = AnomalyView<BadData>;
export type TopologyErrorView = AnomalyView<TopologyError>;
export type InjectionView = AnomalyView<FalseDataInjection>;

export type SettingsView = InGrid<Settings>;
export type PriorView = InGrid<Prior>;
export type ViolationView = InGrid<Violation>;
export type ScanView = Scan & { readonly tick: TickSummary };
export type IncidentView = InGrid<Incident>;
export type ReplayView = InGrid<Replay>;
export type LessonView = InGrid<Lesson>;
export type SensorFaultView = InGrid<SensorFault>;
export type ModelErrorView = InGrid<ModelError>;
export type RevisionView = InGrid<RevisionHead>;

export type IncidentPageView = Page<IncidentView> & { readonly filter: IncidentFilter };
export type ChangePageView = Page<{ time: number; original: TickSummary; replayed: TickSummary }> & {
  readonly replay: Replay;
};

export function placed(grid: StoredGrid, positions: readonly number[]): Placed[] {
  return positions.map((position) => ({ grid, position }));
}

export function placedOrNull(grid: StoredGrid, position: number | null | undefined): Placed | null {
  return position == null ? null : { grid, position };
}

export function branchIds({ network }: StoredGrid, branches: readonly number[]): string[] {
  return branches.map((branch) => network.branches[branch].id);
}

/** Spells out for the compiler that a view of any anomaly is a view of one of the three. */
export function anomalyView(
  grid: StoredGrid,
  anomaly: StoredAnomaly,
  tick?: TickSummary,
): BadDataView | TopologyErrorView | InjectionView {
  return { ...anomaly, grid, tick } as BadDataView | TopologyErrorView | InjectionView;
}
