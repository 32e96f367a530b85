import type { FalseDataInjection } from "../detection/assessment.ts";
import type { Prior } from "../dynwatch/history.ts";
import type { BranchFlow } from "../estimation/branchFlow.ts";
import type { Settings } from "../estimation/settings.ts";
import type { BadData, Estimate, ProgramReport, TopologyError } from "../estimation/snapshot.ts";
import type { Incident, IncidentFilter } from "../store/incidents/readIncidents.ts";
import type { Replay } from "../store/replays/readReplays.ts";
import type { StoredGrid } from "../store/storedGrid.ts";
import type { Anomaly, StoredKind, TickSummary } from "../store/tick.ts";
import type { StoredAnomaly } from "../store/ticks/anomalyRow.ts";
import type { Voltages } from "../store/ticks/readEstimates.ts";
import type { Page } from "./paging.ts";

// What resolvers hand to each other. Inside, buses, branches and sensors are positions, so each view carries its grid.

type InGrid<Value> = Value & { readonly grid: StoredGrid };

/** A bus, a branch or a sensor. */
export type Placed = InGrid<{ readonly position: number }>;
export type PlacedEstimate = Placed & { readonly estimate: Estimate };
export type PlacedFlow = Placed & { readonly closed: boolean; readonly flow: BranchFlow };

export interface EstimateView {
  readonly tick: TickSummary;
  readonly kind: StoredKind;
  readonly voltages: Voltages;
  /** Each is read or computed at most once, and only if a field needs it. */
  readonly whole: () => Promise<Estimate>;
  readonly program: () => Promise<ProgramReport>;
}

export type AnomalyView<Finding extends Anomaly = Anomaly> = InGrid<StoredAnomaly<Finding>>;
export type BadDataView = AnomalyView<BadData>;
export type TopologyErrorView = AnomalyView<TopologyError>;
export type InjectionView = AnomalyView<FalseDataInjection>;

export type SettingsView = InGrid<Settings>;
export type PriorView = InGrid<Prior>;
export type IncidentView = InGrid<Incident>;
export type ReplayView = InGrid<Replay>;

export type IncidentPageView = Page<IncidentView> & { readonly filter: IncidentFilter };
export type ChangePageView = Page<{ time: number; original: TickSummary; replayed: TickSummary }> & {
  readonly replay: Replay;
};

export function placed(grid: StoredGrid, positions: readonly number[]): Placed[] {
  return positions.map((position) => ({ grid, position }));
}

/** Spells out for the compiler that a view of any anomaly is a view of one of the three. */
export function anomalyView(grid: StoredGrid, anomaly: StoredAnomaly): BadDataView | TopologyErrorView | InjectionView {
  return { ...anomaly, grid } as BadDataView | TopologyErrorView | InjectionView;
}
