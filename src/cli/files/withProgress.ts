import { SingleBar } from "cli-progress";

/** In a log, where each report is a line of its own. */
const LOG_INTERVAL_MS = 10_000;

/** Shows on standard error how many of `total` scans `work` has done. */
export async function withProgress(
  verb: string,
  total: number,
  quiet: boolean | undefined,
  work: (advance: (done: number) => void) => Promise<void>,
): Promise<void> {
  if (quiet || total <= 1) return work(() => undefined);
  const bar = new SingleBar({
    format: process.stderr.isTTY
      ? `${verb} {bar} {value} of {total} scans, {eta_formatted} left`
      : `${verb} {value} of {total} scans`,
    noTTYOutput: true,
    notTTYSchedule: LOG_INTERVAL_MS,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(total, 0);
  try {
    await work((done) => bar.increment(done));
  } finally {
    bar.stop();
  }
}
