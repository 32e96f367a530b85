import type { GraphQLResolveInfo } from "graphql";
import type { TickSummary } from "../../store/tick.ts";
import type { Context } from "../context.ts";
import type { SubscriptionResolvers } from "../generated/schemaTypes.ts";
import { sizeOf } from "../guards/gridSize.ts";
import { TickWatch } from "../tickWatch.ts";
import { anomalyView } from "../answers/views.ts";

async function watch<Event>(
  context: Context,
  info: GraphQLResolveInfo,
  gridId: string,
  eventsOf: (tick: TickSummary) => Promise<Event[]>,
): Promise<TickWatch<Event>> {
  const grid = await context.gridtruth.getGrid(gridId);
  context.budget.spendOn(info, sizeOf(grid));
  return TickWatch.open(context, grid, eventsOf);
}

function deliver<Event>(event: Event | Error): Event {
  if (event instanceof Error) throw event;
  return event;
}

export const Subscription: Required<SubscriptionResolvers> = {
  tickEstimated: {
    subscribe: (_, { gridId }, context, info) => watch(context, info, gridId, (tick) => Promise.resolve([tick])),
    resolve: deliver<TickSummary>,
  },

  anomalyDetected: {
    subscribe: (_, { gridId, kinds }, context, info) =>
      watch(context, info, gridId, async (tick) => {
        const anomalies = await context.parts.anomalies(tick);
        const wanted = anomalies.filter(({ finding }) => kinds?.includes(finding.kind) ?? true);
        return wanted.map((anomaly) => anomalyView(tick.grid, anomaly, tick));
      }),
    resolve: deliver<ReturnType<typeof anomalyView>>,
  },
};
