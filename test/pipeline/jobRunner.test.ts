import { pino } from "pino";
import { expect, it } from "vitest";
import { JobRunner } from "../../src/pipeline/jobs/jobRunner.ts";
import { Link } from "../../src/store/link.ts";
import { eventually } from "../support/client.ts";
import { cleanUpLater, freshDatabase } from "../support/database.ts";

it("runs jobs although the database was away at the moment when it started", async () => {
  const { url, pool } = await freshDatabase();
  const [lines, done]: unknown[][] = [[], []];
  const log = pino({ level: "debug" }, { write: (line) => lines.push(line) });
  const link = await Link.open(url, log);
  const runner = new JobRunner(link, { note: (payload) => void done.push(payload) }, log);
  cleanUpLater(() => runner.stop());

  link.cut();
  runner.ensureRunning();
  await eventually(() => lines.join().includes("Failed to acquire job"));
  link.mend();

  await pool.query(`SELECT graphile_worker.add_job('note', '{ "seen": true }')`);
  await eventually(() => {
    runner.ensureRunning();
    return done.length > 0;
  });
  expect(done).toEqual([{ seen: true }]);
});
