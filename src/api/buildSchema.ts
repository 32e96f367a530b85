import { readFileSync } from "node:fs";
import { makeExecutableSchema } from "@graphql-tools/schema";
import type { GraphQLField, GraphQLSchema } from "graphql";
import { PACKAGE_ROOT } from "../store/packageRoot.ts";
import { ACCESS_RULES, type AccessRule, authorise } from "./guards/accessRules.ts";
import type { Context } from "./context.ts";
import { defaultNullArguments } from "./defaultNullArguments.ts";
import type { Resolvers } from "./generated/schemaTypes.ts";
import * as anomalies from "./resolvers/anomaly.ts";
import { DateTime } from "./resolvers/dateTime.ts";
import * as equipmentEstimates from "./resolvers/equipmentEstimate.ts";
import { Estimate } from "./resolvers/estimate.ts";
import { Grid } from "./resolvers/grid.ts";
import { Lesson, ModelError, SensorFault } from "./resolvers/lesson.ts";
import { Mutation } from "./resolvers/mutation.ts";
import * as network from "./resolvers/network.ts";
import { Query } from "./resolvers/query.ts";
import * as replays from "./resolvers/replay.ts";
import { Revision } from "./resolvers/revision.ts";
import { Subscription } from "./resolvers/subscription.ts";
import { Prior, Scan, Tick } from "./resolvers/tick.ts";
import { sendListsWhole } from "./answers/WholeLists.ts";

const resolvers: Resolvers = {
  ...{ DateTime, Query, Mutation, Subscription, Grid, Revision, Tick, Scan, Prior, Estimate },
  ...{ Lesson, ModelError, SensorFault },
  ...equipmentEstimates,
  ...network,
  ...anomalies,
  ...replays,
};

/** schema.graphql with its resolvers, each operation behind its access rule. One that has no rule stops the start. */
export function buildSchema(typeDefs = readFileSync(new URL("schema.graphql", PACKAGE_ROOT), "utf8")): GraphQLSchema {
  const schema = makeExecutableSchema({ typeDefs, resolvers });
  defaultNullArguments(schema);
  sendListsWhole(schema);
  for (const [type, entry] of [
    [schema.getQueryType(), "resolve"],
    [schema.getMutationType(), "resolve"],
    [schema.getSubscriptionType(), "subscribe"],
  ] as const) {
    for (const field of Object.values(type?.getFields() ?? {})) guard(field as GraphQLField<unknown, Context>, entry);
  }
  return schema;
}

function guard(field: GraphQLField<unknown, Context>, entry: "resolve" | "subscribe"): void {
  const rule = new Map<string, AccessRule>(Object.entries(ACCESS_RULES)).get(field.name);
  if (!rule) throw new Error(`The operation ${field.name} has no access rule.`);
  const unguarded = field[entry];
  field[entry] = async (source, args: Record<"id" | "gridId", string>, context, info) => {
    await authorise(field.name, rule, args, context);
    context.lists.restoreValues(info);
    return unguarded?.(source, args, context, info);
  };
}
