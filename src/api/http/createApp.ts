import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { GraphQLError, type GraphQLSchema } from "graphql";
import helmet from "helmet";
import { Histogram, Registry } from "prom-client";
import { type ErrorCode, GridtruthError } from "../../grid/errors.ts";
import { SECONDS_BUCKETS } from "../../pipeline/metrics.ts";
import { READ, requireRole } from "../guards/accessRules.ts";
import { consoleRoute } from "./consoleRoute.ts";
import type { Api } from "../context.ts";
import { formatError } from "../formatError.ts";
import { graphqlRoute } from "./graphqlRoute.ts";

const STATUS_OF: Readonly<Record<ErrorCode, number>> = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  TOO_LARGE: 413,
  OVERLOADED: 429,
};

const ONLY_LOCAL =
  "This server needs no key, so it answers only at localhost and only to its own pages. " +
  "To reach it by another name or from another page, start it with GRIDTRUTH_AUTH=required.";

/** Nothing inline and nothing from elsewhere. Whether the server is reached by TLS is for its proxy to say. */
const SECURITY_HEADERS = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'self'"],
      imgSrc: ["'self'", "data:"],
      fontSrc: ["'self'", "data:"],
      objectSrc: ["'none'"],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
  },
  strictTransportSecurity: false,
});

/** Everything that is served over plain HTTP. */
export async function createApp(api: Api, schema: GraphQLSchema): Promise<Express> {
  const { gate, health } = api;
  const { registry } = api.gridtruth.services.metrics;
  return express()
    .set("etag", false)
    .use(SECURITY_HEADERS, (request, _, next) => {
      if (gate.isForeignPage(request)) throw new GridtruthError("FORBIDDEN", ONLY_LOCAL);
      next();
    })
    .get("/health", async (_, response) => {
      const fault = await health.fault();
      response
        .set("Cache-Control", "no-store")
        .status(fault ? 503 : 200)
        .json({ status: fault ?? "ready", keyRequired: gate.keyRequired });
    })
    .get("/metrics", async ({ headers, socket }, response) => {
      requireRole((await gate.admit(headers.authorization, socket.remoteAddress)).role, READ, "/metrics");
      response.type(Registry.PROMETHEUS_CONTENT_TYPE).send(await registry.metrics());
    })
    .use("/graphql", recordRequests(api), await graphqlRoute(api, schema))
    .use(consoleRoute())
    .use(() => {
      throw new GridtruthError("NOT_FOUND", "Nothing is served at this address. The API is at /graphql.");
    })
    .use(answerErrors(api));
}

function recordRequests({ gridtruth }: Api): RequestHandler {
  const { metrics, log } = gridtruth.services;
  const seconds = new Histogram({
    name: "gridtruth_request_seconds",
    help: "Time to answer a request to /graphql, by HTTP status.",
    labelNames: ["status"],
    buckets: SECONDS_BUCKETS,
    registers: [metrics.registry],
  });
  return ({ socket: { remoteAddress: address } }, response, next) => {
    const stop = seconds.startTimer();
    response.once("finish", () => {
      const status = response.statusCode;
      log[status < 400 ? "debug" : "info"]({ status, address, seconds: stop({ status }) }, "answered a request");
    });
    next();
  };
}

/** Whatever is refused before GraphQL runs is answered in GraphQL's form all the same. */
function answerErrors({ gridtruth }: Api): ErrorRequestHandler {
  return (thrown: unknown, _, response, next) => {
    if (response.headersSent) {
      next(thrown);
      return;
    }
    // What Express throws carries an HTTP status.
    const { status = 500, message } = thrown as { status?: number; message: string };
    const unreadable = new GridtruthError("BAD_USER_INPUT", `The request cannot be read: ${message}`);
    const error = status < 500 && !(thrown instanceof GridtruthError) ? unreadable : thrown;

    if (error instanceof GridtruthError) {
      const { retryAfterMs } = error.details;
      if (typeof retryAfterMs === "number") response.set("Retry-After", String(Math.ceil(retryAfterMs / 1000)));
      if (error.code === "UNAUTHENTICATED") response.set("WWW-Authenticate", "Bearer");
    }
    response.status(
      error instanceof GridtruthError ? STATUS_OF[error.code] : error instanceof GraphQLError ? 400 : 500,
    );
    response.json({ errors: [formatError(error, gridtruth.services.log)] });
  };
}
