import type { VerdictFragment } from "../generated/operations.ts";
import { counted } from "../ui/format.ts";

/** Something in a word or two. */
export interface Verdict {
  readonly tone: "good" | "plain" | "warning" | "alarm";
  readonly words: string;
}

/** Whether a scan can be believed. The gravest thing that is true of it comes first. */
export function verdictOnData({ status, flagged, accepted, anomalies }: VerdictFragment): Verdict {
  const count = (wanted: string): number => anomalies.filter(({ kind }) => kind === wanted).length;
  const [readings, statuses] = [count("BAD_DATA"), count("TOPOLOGY_ERROR")];
  if (status === "NO_ESTIMATE") return { tone: "alarm", words: "No estimate" };
  if (flagged && !accepted) return { tone: "alarm", words: "False data" };
  if (status === "DEGRADED") return { tone: "warning", words: "Degraded" };
  if (statuses + readings > 0) {
    const parts = [
      statuses > 0 && counted(statuses, "wrong status", "wrong statuses"),
      readings > 0 && counted(readings, "bad reading"),
    ];
    return { tone: "warning", words: parts.filter(Boolean).join(", ") };
  }
  return accepted ? { tone: "plain", words: "Accepted" } : { tone: "good", words: "Sound" };
}

/**
 * Whether the grid is within its limits, by the trusted estimate. It is called so only if all of it was seen, and if
 * its model has ratings to be within.
 */
export function verdictOnGrid({ estimate }: VerdictFragment, hasRatings: boolean): Verdict {
  if (!estimate) return { tone: "warning", words: "Unknown" };
  const overloads = estimate.violations.filter(({ kind }) => kind === "OVERLOAD").length;
  const voltages = estimate.violations.length - overloads;
  if (overloads + voltages > 0) {
    const parts = [
      overloads > 0 && counted(overloads, "overload"),
      voltages > 0 && counted(voltages, "voltage violation"),
    ];
    return { tone: "alarm", words: parts.filter(Boolean).join(", ") };
  }
  if (estimate.totals.undeterminedBusCount > 0) return { tone: "plain", words: "No violation where seen" };
  return hasRatings ? { tone: "good", words: "Within limits" } : { tone: "plain", words: "No violation" };
}

/** What was well when the data stopped is not known to be well now. */
export function outdated(verdict: Verdict): Verdict {
  return verdict.tone === "good" ? { tone: "plain", words: `Was ${verdict.words.toLowerCase()}` } : verdict;
}
