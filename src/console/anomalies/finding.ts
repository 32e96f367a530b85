import type { FindingFragment } from "../generated/operations.ts";
import { type Address, type Place, selecting } from "../state/address.ts";
import { toIso } from "../ui/time.ts";

/** What an anomaly blames, the worst first. */
export function placesOf(finding: FindingFragment): Place[] {
  if ("sensors" in finding) return finding.sensors.map(({ id }) => ({ part: "sensor", id }));
  if ("branch" in finding) return [{ part: "branch", id: finding.branch.id }];
  return finding.buses.map(({ id }) => ({ part: "bus", id }));
}

/** The change of address that shows an anomaly on the diagram. An attack shows best in a bus's active power. */
export function showing(finding: FindingFragment, place = placesOf(finding).at(0)): Address {
  return { time: toIso(finding.time), ...selecting(place ?? null), ...(place?.part === "bus" && { quantity: "p" }) };
}

export function nameOf({ part, id }: Place): string {
  return `${part} ${id}`;
}
