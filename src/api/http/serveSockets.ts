import type { IncomingMessage, Server } from "node:http";
import {
  type ExecutionArgs,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  getOperationAST,
  locatedError,
  OperationTypeNode,
  subscribe,
  validate,
} from "graphql";
import type { SubscribePayload } from "graphql-ws";
import { useServer } from "graphql-ws/use/ws";
import PQueue from "p-queue";
import { WebSocketServer } from "ws";
import { GridtruthError } from "../../grid/errors.ts";
import { checkDocument } from "../guards/checkDocument.ts";
import { type Api, createContext } from "../context.ts";
import { formatError } from "../formatError.ts";

/** A socket is open to strangers until its first message has been read. Large scans go over HTTP. */
const LARGEST_MESSAGE_BYTES = 1_000_000;

/** A client that has left this much unread is cut off. It is several of the largest ticks. */
const MOST_UNREAD_BYTES = 32_000_000;

/** How long a client gets to answer the closing handshake. */
const CLOSE_GRACE_MS = 1000;

/**
 * A browser cannot set a WebSocket's headers, so the same header may come among the connection's parameters, where some
 * clients put it under `headers`.
 */
function authorizationOf(request: IncomingMessage, parameters?: Readonly<Record<string, unknown>>): string | undefined {
  const groups = [parameters, parameters?.headers].filter((group) => group instanceof Object);
  const entries = groups.flatMap((group): [string, unknown][] => Object.entries(group));
  const given = entries.find(([name]) => name.toLowerCase() === "authorization")?.[1];
  return typeof given === "string" ? given : request.headers.authorization;
}

/** /graphql by the graphql-ws protocol. Returns the way to close every socket. */
export function serveSockets(http: Server, api: Api, schema: GraphQLSchema): () => Promise<void> {
  const { gate, limits } = api;
  const { log } = api.gridtruth.services;
  const format = (errors: readonly GraphQLError[]): GraphQLFormattedError[] =>
    errors.map((one) => formatError(one, log));
  const sockets = new WebSocketServer({ noServer: true, path: "/graphql", maxPayload: LARGEST_MESSAGE_BYTES });

  http.on("upgrade", (request, stream, head) => {
    const refusal = gate.isForeignPage(request)
      ? "403 Forbidden"
      : sockets.clients.size >= limits.sockets && "429 Too Many Requests";
    if (refusal) {
      stream
        .on("error", () => undefined)
        .end(`HTTP/1.1 ${refusal}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on("message", () => socket.bufferedAmount > MOST_UNREAD_BYTES && socket.terminate());
      sockets.emit("connection", socket, request);
    });
  });

  const queues = new WeakMap<IncomingMessage, PQueue>();
  const begun = new WeakMap<ExecutionArgs, Awaited<ReturnType<typeof subscribe>>>();
  const begin = async (
    { socket }: IncomingMessage,
    authorization: string | undefined,
    { query, variables, operationName }: SubscribePayload,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> => {
    const caller = await gate.admit(authorization, socket.remoteAddress);
    const document = checkDocument(query, limits);
    const faults = validate(schema, document);
    if (faults.length > 0) return faults;
    const kind = getOperationAST(document, operationName)?.operation;
    if (!kind) return [new GraphQLError("Name one operation to run.")];
    const contextValue = createContext(api, caller, authorization, new AbortController().signal);
    const operation = { schema, document, operationName, variableValues: variables, contextValue };
    if (kind === OperationTypeNode.SUBSCRIPTION) begun.set(operation, await subscribe(operation));
    return operation;
  };

  const served = useServer(
    {
      // If the database is away, the key is judged with the first operation instead.
      onConnect: ({ extra, connectionParams }) =>
        gate.identify(authorizationOf(extra.request, connectionParams)).then(
          () => true,
          (error: unknown) => !(error instanceof GridtruthError && error.code === "UNAUTHENTICATED"),
        ),

      onSubscribe({ extra: { request }, connectionParams, subscriptions }, _, payload) {
        if (Object.keys(subscriptions).length > limits.socketOperations) {
          const message = `A socket may have ${limits.socketOperations} operations. End one first.`;
          return [locatedError(new GridtruthError("TOO_LARGE", message), undefined)];
        }
        // In turn, so that the answer to a query shows that every subscription sent before it is listening.
        const queue = queues.get(request) ?? new PQueue({ concurrency: 1 });
        queues.set(request, queue);
        return queue
          .add(() => begin(request, authorizationOf(request, connectionParams), payload))
          .catch((error: unknown) => [error instanceof GraphQLError ? error : locatedError(error, undefined)]);
      },
      subscribe: (operation) => begun.get(operation) ?? subscribe(operation),

      onError: (_, __, ___, errors) => format(errors),
      onNext({ extra: { socket } }, _, __, ___, { data, errors }) {
        if (socket.bufferedAmount > MOST_UNREAD_BYTES) socket.terminate();
        return { data, errors: errors && format(errors) };
      },
    },
    sockets,
  );

  return async () => {
    const cutOff = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), CLOSE_GRACE_MS);
    await served.dispose();
    clearTimeout(cutOff);
  };
}
