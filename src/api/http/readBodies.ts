import type { Readable, Transform } from "node:stream";
import { MIMEType } from "node:util";
import { createBrotliDecompress, createGunzip, createInflate } from "node:zlib";
import type { Request, RequestHandler } from "express";
import iconv from "iconv-lite";
import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { JsonCount } from "./JsonCount.ts";
import type { Limits } from "../guards/limits.ts";

/** About the time that the largest body takes to be worked off. */
const RETRY_AFTER_MS = 5000;

/** Whatever a body this short holds, it is parsed in a moment. So a single scan is spared the counting. */
const UNCOUNTED_BYTES = 1_000_000;

/** A body is charged at least the bytes that a real one with as many items would have. */
const BYTES_PER_ITEM = 8;

/** The schema has a few hundred, and a query's variables add some. */
const MOST_NAMES = 100_000;

const INFLATERS = new Map<string, () => Transform>([
  ["gzip", createGunzip],
  ["deflate", createInflate],
  ["br", createBrotliDecompress],
]);

/**
 * Parses JSON within the limits. A body takes several times its size once parsed, and stays until it is answered.
 * The limits are checked as it arrives, because one that is compressed, or sent in chunks, does not state its size.
 */
export function readBodies({ bodyBytes, bodyItems, pendingBytes }: Limits): RequestHandler {
  let pending = 0;
  return async (request, response, next) => {
    let held = 0;
    let closed = false;
    response.once("close", () => {
      closed = true;
      pending -= held;
    });
    const hold = (bytes: number, { items, names } = { items: 0, names: 0 }): void => {
      if (bytes > bodyBytes) throw tooLarge(`is larger than ${bodyBytes} bytes`);
      if (items > bodyItems) throw tooLarge(`holds more than ${bodyItems} values, lists and objects`);
      if (names > MOST_NAMES) throw tooLarge(`has more than ${MOST_NAMES} different field names`);
      const more = Math.max(bytes, items * BYTES_PER_ITEM) - held;
      if (more <= 0 || closed) return;
      if (pending > held && pending + more > pendingBytes) {
        const message = `The server holds ${pending - held} bytes of requests. Send this again in ${RETRY_AFTER_MS} ms.`;
        throw new GridtruthError("OVERLOADED", message, { retryAfterMs: RETRY_AFTER_MS });
      }
      held += more;
      pending += more;
    };
    hold(Number(request.headers["content-length"] ?? 0));
    // Apollo takes a missing body for a fault of the server's, and an empty one for a fault of the client's.
    request.body = request.is("application/json") ? await readJson(request, hold) : {};
    next();
  };
}

function tooLarge(fault: string): GridtruthError {
  return new GridtruthError("TOO_LARGE", `The request ${fault}. Send fewer scans in each call.`);
}

async function readJson(request: Request, hold: (bytes: number, count: JsonCount) => void): Promise<unknown> {
  const chunks: Buffer[] = [];
  const count = new JsonCount();
  let [bytes, counted] = [0, 0];
  try {
    const toUtf8 = transcoderOf(request);
    await eachChunk(request, (chunk) => {
      chunks.push(toUtf8(chunk));
      bytes += chunk.length;
      while (bytes > UNCOUNTED_BYTES && counted < chunks.length) count.add(chunks[counted++]);
      hold(bytes, count);
    });
    const text = Buffer.concat(chunks.splice(0)).toString();
    return text === "" ? {} : (JSON.parse(text.startsWith("\uFEFF") ? text.slice(1) : text) ?? {});
  } catch (error) {
    if (error instanceof GridtruthError) throw error;
    throw new GridtruthError("BAD_USER_INPUT", `The request cannot be read: ${(error as Error).message}`);
  }
}

function transcoderOf({ headers }: Request): (chunk: Buffer) => Buffer {
  const charset = new MIMEType(headers["content-type"] ?? "").params.get("charset")?.toLowerCase() ?? "utf-8";
  if (charset === "utf-8") return (chunk) => chunk;
  if (!charset.startsWith("utf-") || !iconv.encodingExists(charset)) {
    throw new Error(`its charset is ${quoted(charset)}; send UTF-8.`);
  }
  const decoder = iconv.getDecoder(charset);
  return (chunk) => Buffer.from(decoder.write(chunk));
}

/** If `take` throws, the rest is dropped without being inflated, and the connection stays open for the answer. */
function eachChunk(request: Request, take: (chunk: Buffer) => void): Promise<void> {
  const encoding = request.headers["content-encoding"]?.toLowerCase() ?? "identity";
  const inflater = INFLATERS.get(encoding)?.();
  if (!inflater && encoding !== "identity") throw new Error(`its encoding is ${quoted(encoding)}; use gzip or none.`);
  const content: Readable = inflater ? request.pipe(inflater) : request;
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      content.off("data", onData);
      request.unpipe().resume();
      inflater?.destroy();
      reject(error);
    };
    const onData = (chunk: Buffer): void => {
      try {
        take(chunk);
      } catch (error) {
        fail(error as Error);
      }
    };
    inflater?.on("error", fail);
    request.on("error", fail);
    content.on("data", onData).on("end", resolve);
  });
}
