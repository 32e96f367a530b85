import type { Violation } from "../../library/types.ts";
import type { AnomalyKind } from "../../store/tick.ts";
import { FOUND_FAULTS } from "../exitCodes.ts";
import { counted, tell } from "./tell.ts";
import type { TickReport } from "./tickReport.ts";
import type { Upkeep } from "./upkeep.ts";

/** What fits on a screen. The file of anomalies has them all. */
const MOST_FINDINGS_SHOWN = 15;

/** Bounds the memory of a long run in which everything is wrong at some time. */
const MOST_FINDINGS_KEPT = 10_000;

/** The same fault in any number of scans. */
interface Finding {
  readonly firstTime: string;
  readonly firstMessage: string;
  readonly isAttack: boolean;
  scans: number;
}

/** Counts what a run found, for the person who started it. */
export class Summary {
  readonly counts = {
    scans: 0,
    degraded: 0,
    withoutEstimate: 0,
    anomalies: { BAD_DATA: 0, TOPOLOGY_ERROR: 0, FALSE_DATA_INJECTION: 0 } satisfies Record<AnomalyKind, number>,
  };
  private readonly findings = new Map<string, Finding>();
  private firstUnsound: string | null = null;
  private violating = 0;
  private worst: { readonly time: string; readonly violation: Violation } | null = null;

  add({ time, status, statusReason, anomalies, estimate }: Omit<TickReport, "estimate"> & Partial<TickReport>): void {
    this.counts.scans++;
    const violation = estimate?.violations.at(0);
    if (violation) this.violating++;
    if (violation && violation.excessPercent > (this.worst?.violation.excessPercent ?? 0))
      this.worst = { time, violation };
    if (status === "DEGRADED") this.counts.degraded++;
    if (status === "NO_ESTIMATE") this.counts.withoutEstimate++;
    if (status !== "SOUND") this.firstUnsound ??= `${time}: ${statusReason ?? status}`;
    for (const { kind, message, sensors, branch } of anomalies) {
      this.counts.anomalies[kind]++;
      const key = JSON.stringify([kind, sensors, branch]);
      const known = this.findings.get(key);
      if (known) known.scans++;
      else if (this.findings.size < MOST_FINDINGS_KEPT) {
        this.findings.set(key, {
          firstTime: time,
          firstMessage: message,
          isAttack: kind === "FALSE_DATA_INJECTION",
          scans: 1,
        });
      }
    }
  }

  /** `verb` is what was done to the scans, such as "Estimated". */
  tell(verb: string, upkeep?: Upkeep): void {
    const { scans, degraded, withoutEstimate, anomalies } = this.counts;
    const found = [
      counted(anomalies.BAD_DATA, "bad reading"),
      counted(anomalies.TOPOLOGY_ERROR, "wrong status", "wrong statuses"),
      `${counted(anomalies.FALSE_DATA_INJECTION, "scan")} with injected false data`,
    ];
    tell(`${verb} ${counted(scans, "scan")}: ${this.findings.size === 0 ? "no anomalies" : found.join(", ")}.`);
    const ranked = [...this.findings.values()].sort(
      (a, b) => Number(b.isAttack) - Number(a.isAttack) || b.scans - a.scans,
    );
    for (const { firstTime, firstMessage, scans: repeats } of ranked.slice(0, MOST_FINDINGS_SHOWN)) {
      tell(`  ${firstTime}${repeats > 1 ? ` and ${counted(repeats - 1, "later scan")}` : ""}: ${firstMessage}`);
    }
    if (ranked.length > MOST_FINDINGS_SHOWN)
      tell("  There are more; --anomalies FILE of estimate or export writes them all.");
    if (upkeep) {
      tellList("Sensors that need a technician", upkeep.sensorFaults, "--sensor-faults");
      tellList("Values of the model that history contradicts", upkeep.modelErrors, "--model-errors");
    }
    if (this.worst) {
      const { time, violation } = this.worst;
      tell(`Limits are passed in ${counted(this.violating, "scan")}, such as ${time}: ${violation.message}`);
    }
    if (this.firstUnsound === null) return;
    tell(
      `Not sound: ${degraded} degraded and ${withoutEstimate} without an estimate. The first is ${this.firstUnsound}`,
    );
  }

  /** Anomalies are a result like any other, unless `strict`. A run that estimated nothing has none. */
  exitCode(strict: boolean = false): number {
    const { scans, withoutEstimate } = this.counts;
    const isClean = this.findings.size === 0 && this.firstUnsound === null;
    return (strict && !isClean) || (scans > 0 && withoutEstimate === scans) ? FOUND_FAULTS : 0;
  }
}

function tellList(title: string, items: readonly { readonly message: string }[], flag: string): void {
  if (items.length > 0) tell(`${title}:`);
  for (const { message } of items.slice(0, MOST_FINDINGS_SHOWN)) tell(`  ${message}`);
  if (items.length > MOST_FINDINGS_SHOWN) tell(`  There are more; ${flag} FILE writes them all.`);
}
