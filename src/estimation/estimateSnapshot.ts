import type { Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { paperSnapshot } from "./paperSnapshot.ts";
import type { Snapshot } from "./snapshot.ts";
import { standardSnapshot } from "./standardSnapshot.ts";

/** All that one scan says by itself. It depends on nothing but its arguments; a circuit serves one call at a time. */
export function estimateSnapshot(circuit: Circuit, scan: Scan): Promise<Snapshot> {
  return circuit.settings.method === "PAPER" ? paperSnapshot(circuit, scan) : standardSnapshot(circuit, scan);
}
