import { z } from "zod";
import { quoted } from "../grid/checkText.ts";
import { Faults } from "../grid/errors.ts";
import { databaseFromEnvironment } from "../store/databaseFromEnvironment.ts";
import { LIMITS, type Limits } from "./guards/limits.ts";
import type { ServerOptions } from "./startServer.ts";

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

/** Such as GRIDTRUTH_MAX_BODY_BYTES for `bodyBytes`. */
export function variableOf(limit: string): string {
  return `GRIDTRUTH_MAX_${limit.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

/** Throws with every variable that is wrong. One that is empty counts as unset. */
export function optionsFromEnvironment(environment: NodeJS.ProcessEnv): ServerOptions & { readonly logLevel: string } {
  const faults = new Faults();
  const read = <Value>(name: string, shape: z.ZodType<Value>, wanted: string): Value | undefined => {
    const text = environment[name]?.trim();
    const parsed = text ? shape.safeParse(text) : undefined;
    if (text && !parsed?.success) faults.add(`${name} is ${quoted(text)}; set it to ${wanted}, or leave it unset.`);
    return parsed?.data;
  };
  const count = (name: string): number | undefined =>
    read(name, z.coerce.number().int().min(1), "a whole number from 1");

  const limits = { ...LIMITS };
  for (const limit of Object.keys(LIMITS) as (keyof Limits)[])
    limits[limit] = count(variableOf(limit)) ?? LIMITS[limit];
  const options = {
    database: databaseFromEnvironment(environment),
    port: read("PORT", z.coerce.number().int().min(0).max(65_535), "a number up to 65535") ?? 4000,
    host: environment.HOST?.trim() || "127.0.0.1",
    requireKeys: read("GRIDTRUTH_AUTH", z.enum(["required", "auto"]), "required or auto") === "required",
    workers: count("GRIDTRUTH_WORKERS"),
    logLevel: read("GRIDTRUTH_LOG_LEVEL", z.enum(LOG_LEVELS), `one of ${LOG_LEVELS.join(", ")}`) ?? "info",
    limits,
  };
  faults.throwIfAny();
  return options;
}
