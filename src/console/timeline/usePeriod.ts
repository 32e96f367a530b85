import { useRef } from "preact/hooks";
import { type Address, choiceOf } from "../state/address.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, parseTime, toIso } from "../ui/time.ts";

export const SPANS = { "5m": "5 min", "1h": "1 h", "6h": "6 h", "24h": "24 h", "7d": "7 d", "30d": "30 d", all: "All" };
type Span = keyof typeof SPANS;

const LENGTHS_MS: Readonly<Record<Span, number>> = {
  "5m": 5 * MINUTE_MS,
  "1h": HOUR_MS,
  "6h": 6 * HOUR_MS,
  "24h": DAY_MS,
  "7d": 7 * DAY_MS,
  "30d": 30 * DAY_MS,
  all: Infinity,
};

/** As the API takes it: `to` is left out of the period. */
export interface Period {
  readonly from: string | undefined;
  readonly to: string;
  /** Undefined where a period has been dragged out. */
  readonly span: Span | undefined;
}

/** The period on the timeline. It follows the latest tick, and while paused moves only to keep the picked tick in it. */
export function usePeriod(current: Address, latest: number | undefined): Period | undefined {
  const held = useRef<{ span: Span; end: number } | null>(null);
  if (latest === undefined) return undefined;
  const [from, to, picked] = [current.from, current.to, current.time].map(parseTime);
  if (from !== undefined && to !== undefined && picked !== undefined && from <= picked && picked < to) {
    return { from: toIso(from), to: toIso(to), span: undefined };
  }

  const span = choiceOf(SPANS, current.span) ?? "24h";
  const length = LENGTHS_MS[span];
  let end = latest + 1;
  if (picked !== undefined) {
    const holdsPicked = (candidate: number): boolean => candidate - length <= picked && picked < candidate;
    if (held.current?.span === span && holdsPicked(held.current.end)) end = held.current.end;
    else if (!holdsPicked(end)) end = Math.min(end, picked + length / 2);
  }
  held.current = { span, end };
  return { from: span === "all" ? undefined : toIso(end - length), to: toIso(end), span };
}
