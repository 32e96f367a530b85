import type { AffectedBus } from "../../detection/assessment.ts";
import { falsifiedViolations } from "../../detection/falsifiedViolations.ts";
import { countIncidents } from "../../store/incidents/readIncidents.ts";
import type { AnomalyKind } from "../../store/tick.ts";
import { readSummaries } from "../../store/ticks/readSummaries.ts";
import { checkCount } from "../arguments.ts";
import type { Context } from "../context.ts";
import type {
  AnomalyResolvers,
  BadDataResolvers,
  FalseDataInjectionResolvers,
  IncidentPageResolvers,
  IncidentResolvers,
  TopologyErrorResolvers,
} from "../generated/schemaTypes.ts";
import { bounded, orNull } from "../answers/numbers.ts";
import { type AnomalyView, anomalyView, type InjectionView, placed, type ViolationView } from "../answers/views.ts";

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

async function falsified(view: InjectionView, how: "hidden" | "invented", context: Context): Promise<ViolationView[]> {
  const { grid, time } = view;
  const tick = view.tick ?? (await readSummaries(context.database, grid, grid.key, { times: [time] })).at(0);
  if (!tick) return [];
  const [snapshot, trusted] = await Promise.all(
    (["SNAPSHOT", "AUGMENTED"] as const).map((kind) => context.parts.estimate(tick, kind)),
  );
  return falsifiedViolations(tick.setup.network, snapshot, trusted)[how].map((violation) => ({ ...violation, grid }));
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
  hiddenViolations: (view, _, context) => falsified(view, "hidden", context),
  inventedViolations: (view, _, context) => falsified(view, "invented", context),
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
