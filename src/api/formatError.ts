import { randomUUID } from "node:crypto";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { GridtruthError } from "../grid/errors.ts";
import { isDiskFull } from "../store/checkFitness.ts";

/** graphql repeats a wrong value in its message, and the value may be a whole model file. */
const LONGEST_MESSAGE = 1000;

/** All that a client learns of an error. Whatever it could not have caused is logged, and shown only as a reference. */
export function formatError(error: unknown, log: Logger): GraphQLFormattedError {
  const { locations, path } = error instanceof GraphQLError ? error : { locations: undefined, path: undefined };
  const cause = causeOf(error);

  if (cause instanceof GridtruthError) {
    if (cause.cause instanceof Error) log.warn({ reason: cause.cause.message }, cause.message);
    return { message: cause.message, locations, path, extensions: { code: cause.code, ...cause.details } };
  }
  // An error of graphql's own is about the query or its variables, unless it arose while a field was being resolved.
  if (
    error instanceof GraphQLError &&
    cause instanceof GraphQLError &&
    (!path || cause.message.startsWith("Argument"))
  ) {
    return { message: shortened(error.message), locations, path, extensions: { code: "BAD_USER_INPUT" } };
  }
  const reference = randomUUID();
  log.error({ err: cause, path, reference }, "a request failed");
  const message = `The server failed to answer. Its log has the cause, under the reference ${reference}.`;
  return { message, locations, path, extensions: { code: "INTERNAL_SERVER_ERROR", reference } };
}

function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

/** Whether an error says that the server cannot do its work, rather than that a call was wrong or must wait. */
export function isServersFault(error: GraphQLError): boolean {
  const cause = causeOf(error);
  return isDiskFull(cause) || !(cause instanceof GridtruthError || cause instanceof GraphQLError);
}

/** The reason comes after the value, so it is the middle that goes. */
function shortened(message: string): string {
  const half = LONGEST_MESSAGE / 2;
  return message.length > LONGEST_MESSAGE ? `${message.slice(0, half)} … ${message.slice(-half)}` : message;
}
