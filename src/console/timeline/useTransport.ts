import { useRef, useState } from "preact/hooks";
import { messageOf, request } from "../requests/request.ts";
import { NeighboursDocument } from "../generated/operations.ts";
import { address, adjust } from "../state/address.ts";
import { parseTime, toIso } from "../ui/time.ts";

export type Step = "previous" | "next" | "previousAnomaly" | "nextAnomaly";

interface Transport {
  readonly step: (which: Step) => void;
  readonly togglePause: () => void;
  /** Why the last step led nowhere. */
  readonly remark?: string;
}

const DEAD_ENDS: Readonly<Record<Step, string>> = {
  previous: "No earlier tick",
  next: "No later tick",
  previousAnomaly: "No earlier anomaly",
  nextAnomaly: "No later anomaly",
};

export function pickTime(time: number | string): void {
  adjust({ time: toIso(time) });
}

/** Moves through time from `time`. The server is asked, because the timeline holds only buckets, and only of its period. */
export function useTransport(grid: string, time: number): Transport {
  const [remark, setRemark] = useState<{ at: number; text: string }>();
  const busy = useRef(false);

  const find = async (which: Step): Promise<void> => {
    const start = address.value.time;
    const at = parseTime(start) ?? time;
    const found = (
      await request(NeighboursDocument, { grid, before: toIso(at - 1), at: toIso(at), after: toIso(at + 1) })
    ).grid;
    const target = which === "previous" ? found?.previous : found?.[which].nodes.at(0);
    if (!target) setRemark({ at, text: DEAD_ENDS[which] });
    else if (address.value.time === start && address.value.grid === grid) pickTime(target.time);
  };
  return {
    remark: remark?.at === time ? remark.text : undefined,
    step(which) {
      // A key that is held down goes no faster than the server, and so stops when it is let go.
      if (busy.current) return;
      busy.current = true;
      void find(which)
        .catch((error: unknown) => setRemark({ at: time, text: messageOf(error) }))
        .finally(() => (busy.current = false));
    },
    togglePause() {
      if (parseTime(address.value.time) === undefined) pickTime(time);
      else adjust({ time: undefined, from: undefined, to: undefined });
    },
  };
}
