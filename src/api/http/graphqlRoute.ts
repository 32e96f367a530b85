import { ApolloServer, type ApolloServerPlugin, type GraphQLRequestListener } from "@apollo/server";
import { unwrapResolverError } from "@apollo/server/errors";
import * as disabled from "@apollo/server/plugin/disabled";
import { expressMiddleware } from "@as-integrations/express5";
import { type RequestHandler, type Response, Router } from "express";
import { GraphQLError, type GraphQLSchema, OperationTypeNode } from "graphql";
import { LRUCache } from "lru-cache";
import { GridtruthError } from "../../grid/errors.ts";
import { checkDocument } from "../guards/checkDocument.ts";
import { type Api, type Context, createContext } from "../context.ts";
import { formatError, isServersFault } from "../formatError.ts";
import type { Health } from "./health.ts";
import { stringify } from "../answers/JsonText.ts";
import type { Limits } from "../guards/limits.ts";
import { readBodies } from "./readBodies.ts";
import { wholeListsPlugin } from "../answers/WholeLists.ts";

/** Clients send the same few queries again and again. */
const CHECKED_CHARACTERS = 1_000_000;

/** /graphql over HTTP. The caller is known before the body is read, so a stranger cannot make the server parse one. */
export async function graphqlRoute(api: Api, schema: GraphQLSchema): Promise<Router> {
  const { log, metrics } = api.gridtruth.services;
  const errors = metrics.counter("gridtruth_errors_total", "Errors in GraphQL answers over HTTP, by code.", "code");
  const apollo = new ApolloServer<Context>({
    schema,
    logger: log,
    introspection: true,
    stringifyResult: (result) => `${stringify(result)}\n`,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    formatError(_, error) {
      const formatted = formatError(error instanceof GraphQLError ? error : unwrapResolverError(error), log);
      errors.inc({ code: String(formatted.extensions?.code) });
      return formatted;
    },
    // Apollo's own plugins would call its services, or hook into the resolving of every field.
    plugins: [...Object.values(disabled).map((plugin) => plugin()), reportOutcomes(api.health), wholeListsPlugin],
  });
  await apollo.start();

  const contexts = new WeakMap<Response, Context>();
  const admit: RequestHandler = async ({ headers: { authorization }, socket }, response, next) => {
    const gone = new AbortController();
    response.once("close", () => gone.abort(new GridtruthError("OVERLOADED", "The client has gone.")));
    const caller = await api.gate.admit(authorization, socket.remoteAddress);
    contexts.set(response, createContext(api, caller, authorization, gone.signal));
    if (!gone.signal.aborted) next();
  };
  const execute = expressMiddleware(apollo, { context: ({ res }) => Promise.resolve(contexts.get(res) as Context) });
  return Router().use(admit, readBodies(api.limits), limitQueries(api.limits), execute);
}

function reportOutcomes(health: Health): ApolloServerPlugin<Context> {
  const listener: GraphQLRequestListener<Context> = {
    willSendResponse({ operation, errors }) {
      const kind = operation?.operation === OperationTypeNode.MUTATION ? "write" : "read";
      if (!errors) health.succeeded(kind);
      else if (operation && errors.some(isServersFault)) health.failed(kind);
      return Promise.resolve();
    },
  };
  return { requestDidStart: () => Promise.resolve(listener) };
}

function limitQueries(limits: Limits): RequestHandler {
  const checked = new LRUCache<string, true>({
    maxSize: CHECKED_CHARACTERS,
    sizeCalculation: (_, query) => query.length,
  });
  return (request, _, next) => {
    const { query } = (request.method === "POST" ? request.body : request.query) as { query?: unknown };
    if (typeof query === "string" && query !== "" && !checked.get(query)) {
      const { definitions } = checkDocument(query, limits);
      if (definitions.some((one) => "operation" in one && one.operation === OperationTypeNode.SUBSCRIPTION)) {
        throw new GridtruthError(
          "BAD_USER_INPUT",
          "Subscriptions are served over WebSocket, by the graphql-ws protocol.",
        );
      }
      checked.set(query, true);
    }
    next();
  };
}
