import type { AttackTest, FindingFragment } from "../generated/operations.ts";

const CALL_THE_SITES = "Ask the substations by phone what their own panels show.";

const FOR_ATTACKS: Readonly<Record<AttackTest, readonly string[]>> = {
  SHARED_CHANGE: [
    "Compare the total load with a source outside SCADA, such as the plants' own output or the tie-line meters.",
    "Look for a real cause: load shedding, a sudden change of weather, or a split of the grid.",
  ],
  SCATTERED_CHANGE: ["Ask whether the SCADA database or its point list has just been changed.", CALL_THE_SITES],
  LOCAL_CHANGE: [CALL_THE_SITES, "Ask whether load was moved between these buses in the grid below them."],
  SLACK_RISE: [CALL_THE_SITES, "Look for a real cause, such as a large load or generator that has tripped."],
  REPLAYED_SCAN: ["Check whether a gateway or a historian is sending stored data again.", CALL_THE_SITES],
  SECURED_SENSORS: ["Check that the secured sensors and their links are in order.", CALL_THE_SITES],
};

/** What an operator can do to confirm a finding or to clear it, the likeliest first. */
export function nextChecks(finding: FindingFragment): readonly string[] {
  if ("test" in finding) {
    return [
      ...FOR_ATTACKS[finding.test],
      "Until then, operate by the reconstruction. If nothing explains it, call your security team.",
    ];
  }
  if ("branch" in finding) {
    return [
      `Treat the branch as ${finding.closed ? "closed and live" : "open"} until its breakers have been checked on site.`,
      "Check the auxiliary contacts and the status point, and any status that was entered by hand.",
    ];
  }
  if (finding.sensors.length > 1) {
    return [
      "If these share an RTU or a PMU, check that device, its clock and its link.",
      "Otherwise compare each with its local panel: the scan cannot tell which is wrong.",
    ];
  }
  return [
    "Look at its trend: a lone spike is usually the link, and a lasting error the transducer or its scale.",
    "If it lasts, Upkeep names the fault and its cure. The estimate leaves the reading out meanwhile.",
  ];
}
