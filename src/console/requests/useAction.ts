import { useState } from "preact/hooks";
import { refreshAll } from "./connection.ts";
import { messageOf } from "./request.ts";

export interface Action {
  readonly run: (work: () => Promise<unknown>) => void;
  readonly busy: boolean;
  readonly error?: string;
}

/** The state of something that a person set off. Whatever is on the screen is asked for again when it ends. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, "run">>({ busy: false });
  const run: Action["run"] = (work) => {
    if (state.busy) return;
    setState({ busy: true });
    void work()
      .then(() => setState({ busy: false }))
      .catch((error: unknown) => setState({ busy: false, error: messageOf(error) }))
      .finally(refreshAll);
  };
  return { ...state, run };
}
