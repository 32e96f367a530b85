import type { ServerResponse } from "node:http";
import express, { type RequestHandler } from "express";
import { GridtruthError } from "../grid/errors.ts";
import type { Limits } from "./limits.ts";

/** About the time that the largest body takes to be worked off. */
const RETRY_AFTER_MS = 5000;

/** Parses JSON within the limits. A body takes several times its size once parsed, and stays until it is answered. */
export function readBodies({ bodyBytes, pendingBytes }: Limits): RequestHandler {
  const held = new Map<ServerResponse, number>();
  let pending = 0;
  const hold = (response: ServerResponse, bytes: number): void => {
    const others = pending - (held.get(response) ?? 0);
    if (others > 0 && others + bytes > pendingBytes) {
      const message = `The server holds ${others} bytes of requests. Send this again in ${RETRY_AFTER_MS} ms.`;
      throw new GridtruthError("OVERLOADED", message, { retryAfterMs: RETRY_AFTER_MS });
    }
    held.set(response, bytes);
    pending = others + bytes;
  };
  const tooLarge = (): GridtruthError =>
    new GridtruthError("TOO_LARGE", `The request is larger than ${bodyBytes} bytes. Send fewer scans in each call.`);

  // A body that is compressed, or sent in chunks, shows its size only once it has been read.
  const parse: RequestHandler = express.json({
    limit: bodyBytes,
    verify(_, response, body) {
      if (held.has(response)) hold(response, body.length);
    },
  });
  return (request, response, next) => {
    const stated = Number(request.headers["content-length"] ?? 0);
    if (stated > bodyBytes) throw tooLarge();
    hold(response, stated);
    response.once("close", () => {
      pending -= held.get(response) ?? 0;
      held.delete(response);
    });
    parse(request, response, (error?: unknown) => {
      const isTooLarge = error instanceof Error && "status" in error && error.status === 413;
      next(isTooLarge ? tooLarge() : error);
    });
  };
}
