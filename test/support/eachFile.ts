import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { cleanUp } from "./database.ts";

fc.configureGlobal({ seed: 20260608, numRuns: 50 });

// Test files share their modules, so each must leave the process as it found it.
afterAll(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  await cleanUp();
});
