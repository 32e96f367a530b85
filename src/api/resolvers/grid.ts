import type { GraphQLResolveInfo } from "graphql";
import { chooseBuckets } from "../../store/history/chooseBuckets.ts";
import { rankSensors, type SensorRecord } from "../../store/history/rankSensors.ts";
import { readSeries } from "../../store/history/readSeries.ts";
import { searchAnomalies } from "../../store/history/searchAnomalies.ts";
import { branchSource, busSource, sensorSource, type SeriesSource } from "../../store/history/seriesSource.ts";
import { type Incident, readIncidents } from "../../store/incidents/readIncidents.ts";
import { readReplays, type Replay } from "../../store/replays/readReplays.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import type { StoredAnomaly } from "../../store/ticks/anomalyRow.ts";
import { periodOf, positionNamed, positionsNamed, serialOf } from "../arguments.ts";
import { TICK_IN_A_SERIES } from "../guards/budget.ts";
import type { Context } from "../context.ts";
import type { GridResolvers, GridTimelineArgs, Series } from "../generated/schemaTypes.ts";
import { sizeOf } from "../guards/gridSize.ts";
import { bounded } from "../answers/numbers.ts";
import { type Page, readPage } from "../answers/paging.ts";
import { searchEquipment } from "../answers/searchEquipment.ts";
import { anomalyView, placed } from "../answers/views.ts";
import { learnedFields } from "./lesson.ts";
import { checkPoints, tickAt, tickPage, timeline } from "./run.ts";

const KIND_OF_QUANTITY = {
  VOLTAGE: "VOLTAGE_MAGNITUDE",
  ANGLE: "VOLTAGE_ANGLE",
  ACTIVE_POWER: "ACTIVE_POWER",
  REACTIVE_POWER: "REACTIVE_POWER",
} as const;

export const Grid: GridResolvers = {
  ...learnedFields,
  baseMva: ({ network }) => network.baseMva,
  buses: (grid) => placed(grid, positionsNamed(grid, "bus")),
  branches: (grid) => placed(grid, positionsNamed(grid, "branch")),
  sensors: (grid) => placed(grid, positionsNamed(grid, "sensor")),
  shunts: (grid) => placed(grid, [...grid.network.shunts.keys()]),
  substations: (grid) => placed(grid, [...grid.network.substations.keys()]),
  appliances: (grid) => placed(grid, [...grid.network.injectors.keys()]),
  search: (grid, { text, first }) => searchEquipment(grid, text, first),
  busCount: ({ network }) => network.buses.length,
  branchCount: ({ network }) => network.branches.length,
  sensorCount: ({ sensors }) => sensors.length,
  warnings: ({ network }) => network.warnings,
  revision: (grid) => ({ ...grid.revisions[grid.revisions.length - 1], grid }),
  revisions: (grid) => grid.revisions.map((revision) => ({ ...revision, grid })),
  settings: (grid) => ({ ...grid.setup.settings, grid }),

  tick: (grid, { at }, context) => tickAt({ grid, runId: grid.key, ...periodOf({}) }, at, context),
  ticks: (grid, args, context, info) => tickPage({ grid, runId: grid.key, ...periodOf(args) }, args, context, info),
  timeline: (grid, args, context, info) =>
    timeline({ grid, runId: grid.key, ...periodOf(args) }, args.maxPoints, context, info),

  async anomalies(grid, args, context, info) {
    const search = {
      runId: grid.key,
      period: periodOf(args),
      kinds: args.kinds,
      bus: args.bus == null ? null : positionNamed(grid, "bus", args.bus),
      branch: args.branch == null ? null : positionNamed(grid, "branch", args.branch),
      sensor: args.sensor == null ? null : positionNamed(grid, "sensor", args.sensor),
      incident: args.incident == null ? null : serialOf(args.incident),
      newestFirst: args.newestFirst,
    };
    const page = await readPage<StoredAnomaly>(args, {
      name: "anomalies",
      keyLength: 2,
      keyOf: ({ time, ordinal }) => [time, ordinal],
      read: (limit, after) => searchAnomalies(context.database, { ...search, limit, after }),
    });
    return shown(page, (anomaly) => anomalyView(grid, anomaly), grid, context, info);
  },

  async incidents(grid, args, context, info) {
    const { kinds, open, acknowledged } = args;
    const filter = { gridKey: grid.key, period: periodOf(args), kinds, open, acknowledged };
    const page = await readPage<Incident>(args, {
      name: "incidents",
      keyLength: 2,
      keyOf: ({ firstTime, id }) => [firstTime, id],
      read: (limit, after) => readIncidents(context.database, filter, limit, after),
    });
    return { ...shown(page, (incident) => ({ ...incident, grid }), grid, context, info), filter };
  },

  async incident(grid, { id }, { database }) {
    const incident = (await readIncidents(database, { gridKey: grid.key, id: serialOf(id) }, 1)).at(0);
    return incident ? { ...incident, grid } : null;
  },

  async worstSensors(grid, args, context, info) {
    const page = await readPage<SensorRecord>(args, {
      name: "sensors",
      keyLength: 2,
      keyOf: ({ anomalyCount, sensor }) => [anomalyCount, sensor],
      read: (limit, after) => rankSensors(context.database, grid.key, periodOf(args), limit, after),
    });
    return shown(
      page,
      (record) => ({ ...record, sensor: { grid, position: record.sensor }, peakScore: bounded(record.peakScore) }),
      grid,
      context,
      info,
    );
  },

  async replays(grid, args, context, info) {
    const page = await readPage<Replay>(args, {
      name: "replays",
      keyLength: 1,
      keyOf: ({ runId }) => [runId],
      read: (limit, after) => readReplays(context.database, { gridKey: grid.key, olderThan: after?.[0] }, limit),
    });
    return shown(page, (replay) => ({ ...replay, grid }), grid, context, info);
  },

  busSeries(grid, args, context, info) {
    const kind = KIND_OF_QUANTITY[args.quantity];
    return series(grid, busSource(grid, positionNamed(grid, "bus", args.bus), kind), args, context, info);
  },

  branchSeries: (grid, args, context, info) =>
    series(grid, branchSource(grid, positionNamed(grid, "branch", args.branch), args.quantity), args, context, info),

  sensorSeries: (grid, args, context, info) =>
    series(grid, sensorSource(grid, positionNamed(grid, "sensor", args.sensor)), args, context, info),
};

/** A page as resolvers want it, once its selection has been paid for. */
function shown<Row, Node>(
  { nodes, pageInfo }: Page<Row>,
  view: (row: Row) => Node,
  grid: StoredGrid,
  { budget }: Context,
  info: GraphQLResolveInfo,
): Page<Node> {
  budget.spendOn(info, sizeOf(grid), nodes.length);
  return { nodes: nodes.map(view), pageInfo };
}

async function series(
  grid: StoredGrid,
  source: SeriesSource,
  args: GridTimelineArgs & { readonly maxPoints: number },
  { database, budget }: Context,
  info: GraphQLResolveInfo,
): Promise<Series> {
  const most = checkPoints(args.maxPoints);
  const buckets = await chooseBuckets(database, grid.key, periodOf(args), most);
  budget.spend(buckets.tickCount * TICK_IN_A_SERIES);
  budget.spendOn(info, sizeOf(grid), Math.min(most, buckets.tickCount));
  return {
    unit: source.unit,
    bucketSeconds: buckets.seconds,
    points: await readSeries(database, grid, source, buckets),
  };
}
