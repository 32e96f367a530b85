import type { Gridtruth } from "../../pipeline/gridtruth.ts";

/** The limits that protect a shared server are not needed on a user's own machine. */
const NO_LIMITS = { buses: Infinity, branches: Infinity, sensors: Infinity, futureHours: Infinity };

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work` on a database of its own, which is gone by the time the process ends, also when it is interrupted. */
export async function withThrowAwayPipeline(work: (gridtruth: Gridtruth) => Promise<void>): Promise<void> {
  const { Gridtruth } = await import("../../pipeline/gridtruth.ts");
  const stop: { signal?: NodeJS.Signals; wake?: () => void } = {};
  const onSignal = (signal: NodeJS.Signals): void => {
    stop.signal = signal;
    stop.wake?.();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  try {
    const gridtruth = await Gridtruth.open({ database: "temporary", limits: NO_LIMITS });
    try {
      if (!stop.signal) await Promise.race([work(gridtruth), new Promise<void>((wake) => (stop.wake = wake))]);
    } finally {
      await gridtruth.close();
    }
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
    // Ending by the signal itself tells a shell to stop its loop too.
    if (stop.signal) process.kill(process.pid, stop.signal);
  }
}
