import type { FindingFragment } from "../generated/operations.ts";
import type { Names } from "../model/Names.ts";
import { type Address, type Place, selecting } from "../state/address.ts";
import { counted } from "../ui/format.ts";
import { toIso } from "../ui/time.ts";
import { WIDE_TESTS } from "./attackReach.ts";

/** What an anomaly blames, the worst first. */
export function placesOf(finding: FindingFragment): Place[] {
  if ("sensors" in finding) return finding.sensors.map(({ id }) => ({ part: "sensor", id }));
  if ("branch" in finding) return [{ part: "branch", id: finding.branch.id }];
  return finding.buses.map(({ id }) => ({ part: "bus", id }));
}

/** Where an anomaly is, in a few words. */
export function whereIs(finding: FindingFragment, names: Names): string {
  const [first, ...others] = placesOf(finding);
  if ("test" in finding)
    return (
      WIDE_TESTS[finding.test] ??
      (finding.buses.length > 0 ? `around ${names.substationName(first.id) ?? names.phrase(first)}` : "")
    );
  if ("branch" in finding) return names.phrase(first);
  return others.length === 0 ? names.label(first) : `${names.label(first)} and ${counted(others.length, "other")}`;
}

/** The change of address that shows an anomaly on the diagram. An attack shows best in a bus's active power. */
export function showing(finding: FindingFragment, place = placesOf(finding).at(0)): Address {
  return { time: toIso(finding.time), ...selecting(place ?? null), ...(place?.part === "bus" && { quantity: "p" }) };
}
