const STEP_MS = 250;

/** The database has neither answered nor closed the connection. */
export class Silence extends Error {}

/**
 * Rejects with `Silence` if no answer comes in time. The time is counted in short steps, so that a spell in which this
 * process was too busy to listen counts as only one.
 */
export function unlessSilent(answer: Promise<unknown>, patienceMs: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    let waited = 0;
    const timer = setInterval(() => {
      waited += STEP_MS;
      if (waited >= patienceMs) reject(new Silence());
    }, STEP_MS);
    void answer.then(resolve, reject).finally(() => clearInterval(timer));
  });
}
