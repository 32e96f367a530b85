import type { AffectedBus } from "../../detection/assessment.ts";
import { countIncidents } from "../../store/incidents/readIncidents.ts";
import type { AnomalyKind } from "../../store/tick.ts";
import { checkCount } from "../arguments.ts";
import type {
  AnomalyResolvers,
  BadDataResolvers,
  FalseDataInjectionResolvers,
  IncidentPageResolvers,
  IncidentResolvers,
  TopologyErrorResolvers,
} from "../generated/schemaTypes.ts";
import { bounded, orNull } from "../numbers.ts";
import { type AnomalyView, anomalyView, type InjectionView, placed } from "../views.ts";

const TYPE_OF_KIND = {
  BAD_DATA: "BadData",
  TOPOLOGY_ERROR: "TopologyError",
  FALSE_DATA_INJECTION: "FalseDataInjection",
} as const;

const common = {
  kind: ({ finding }: AnomalyView): AnomalyKind => finding.kind,
  score: ({ finding }: AnomalyView): number => bounded(finding.score),
  message: ({ finding }: AnomalyView): string => finding.message,
};

function mostAffected({ finding }: InjectionView, first: number): AffectedBus[] {
  return finding.buses.slice(0, checkCount("first", first, 0, 2 ** 31 - 1));
}

export const Anomaly: AnomalyResolvers = {
  __resolveType: ({ finding }) => TYPE_OF_KIND[finding.kind],
};

export const BadData: BadDataResolvers = {
  ...common,
  sensors: ({ grid, finding }) => placed(grid, finding.sensors),
};

export const TopologyError: TopologyErrorResolvers = {
  ...common,
  branch: ({ grid, finding }) => ({ grid, position: finding.branch }),
  closed: ({ finding }) => finding.closed,
};

export const FalseDataInjection: FalseDataInjectionResolvers = {
  ...common,
  test: ({ finding }) => finding.test,
  buses: (view, { first }) => mostAffected(view, first).map(({ bus }) => ({ grid: view.grid, position: bus })),
  affected: (view, { first }) =>
    mostAffected(view, first).map(({ bus, reportedMw, expectedMw }) => ({
      bus: { grid: view.grid, position: bus },
      reportedMw: orNull(reportedMw),
      expectedMw: orNull(expectedMw),
    })),
};

export const Incident: IncidentResolvers = {
  peak: ({ grid, peak }) => anomalyView(grid, peak),
};

export const IncidentPage: IncidentPageResolvers = {
  totalCount: ({ filter }, _, { database }) => countIncidents(database, filter),
};
