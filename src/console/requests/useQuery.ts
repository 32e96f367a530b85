import { useEffect, useState } from "preact/hooks";
import { useStore } from "../state/Store.ts";
import { revision } from "./connection.ts";
import { messageOf, type Operation, request } from "./request.ts";

export interface Query<Data> {
  /** The last answer, which stays while the next is on its way. */
  readonly data?: Data;
  readonly error?: string;
  /** There is no answer yet for the present variables. */
  readonly pending: boolean;
}

interface Options<Data> {
  /** Asks again whenever this changes. */
  readonly refresh?: unknown;
  /** The answer cannot change by itself, so only a failed request is repeated. */
  readonly constant?: boolean;
  /** How soon after an answer to ask again, in milliseconds, if sooner than usual. */
  readonly repeatAfter?: (data: Data) => number | undefined;
}

const TIMEOUT_MS = 60_000;

/** Runs one task at a time and keeps only the newest of those that wait, so that scrubbing cannot flood the server. */
class Relay {
  private busy = false;
  private next: (() => Promise<void>) | null = null;

  run(task: () => Promise<void>): void {
    this.next = task;
    if (!this.busy) void this.drain();
  }

  cancel(): void {
    this.next = null;
  }

  private async drain(): Promise<void> {
    this.busy = true;
    for (let task = this.next; task; task = this.next) {
      this.next = null;
      await task();
    }
    this.busy = false;
  }
}

/** Keeps the answer to a query up to date. With null variables it asks nothing. */
export function useQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables> | null,
  { refresh, constant = false, repeatAfter }: Options<Data> = {},
): Query<Data> {
  const [relay] = useState(() => new Relay());
  const [answer, setAnswer] = useState<{ question?: string; data?: Data; error?: string }>({});
  const question = JSON.stringify(variables);
  const currentRevision = useStore(revision);
  const [repeats, setRepeats] = useState(0);

  useEffect(() => {
    const delay = answer.data && repeatAfter?.(answer.data);
    const timer = delay ? setTimeout(() => setRepeats(repeats + 1), delay) : undefined;
    return () => clearTimeout(timer);
  }, [answer]);

  useEffect(() => {
    if (variables === null) {
      setAnswer({ question });
      return undefined;
    }
    relay.run(async () => {
      try {
        setAnswer({ question, data: await request(operation, variables, AbortSignal.timeout(TIMEOUT_MS)) });
      } catch (error) {
        // An answer to another question must not stay on the screen as if it were this one's.
        setAnswer((old) => ({
          question,
          data: old.question === question ? old.data : undefined,
          error: messageOf(error),
        }));
      }
    });
    return () => relay.cancel();
  }, [question, refresh, repeats, constant && answer.error === undefined ? null : currentRevision]);

  if (variables === null) return { pending: false };
  return { data: answer.data, error: answer.error, pending: answer.question !== question };
}
