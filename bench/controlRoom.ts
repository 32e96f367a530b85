import { type Day, playDays } from "./controlRoom/playDay.ts";
import { FIRST_SCANS, GRIDS, roomOf } from "./controlRoom/room.ts";
import { atLeast, atMost, count, type Figure, noTarget, percent, ReportBuilder, significant } from "./report.ts";
import { withServer } from "./speed/timedGrid.ts";
import { median, shareOf, sum } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const SCANS_OF_A_DAY = 288;
const FLAWS = ["taps", "banks", "broken-meters"] as const;

type Days = Readonly<Record<"flawless" | "reported" | "mostReported" | "unreported", Day>>;

const falseFindings = ({ scores }: Day): number => shareOf(scores, (score) => score.falseFindings > 0);
const sound = ({ scores }: Day): number => shareOf(scores, ({ isSound }) => isSound);
const coverage = ({ scores }: Day): number => sum(scores, (score) => score.coverage) / scores.length;
const medianOf = ({ scores }: Day, figure: "error" | "limit" | "ms"): number =>
  median(scores.map((score) => score[figure]));
const overLimit = (day: Day): number => medianOf(day, "error") / medianOf(day, "limit");

const REPORTED: readonly Figure<Days>[] = [
  ["Broken meters", noTarget(count), ({ reported }) => reported.brokenMeters],
  ["Scans with a false finding", atMost(0.02, percent), ({ reported }) => falseFindings(reported)],
  ["Median error over the limit", atMost(1.1, significant), ({ reported }) => overLimit(reported)],
  ["SOUND ticks", noTarget(percent), ({ reported }) => sound(reported)],
  [
    "Incidents for each broken meter",
    atMost(1.5, significant),
    ({ reported }) => reported.incidents / reported.brokenMeters,
  ],
  [
    "A tick's time, against one with no flaw",
    atMost(2, significant),
    ({ reported, flawless }) => medianOf(reported, "ms") / medianOf(flawless, "ms"),
  ],
];

function withoutSensors(variant: keyof Days, isJudged: boolean): Figure<Days>[] {
  const most = isJudged ? atMost(0.02, percent) : noTarget(percent);
  const least = isJudged ? atLeast(0.99, percent) : noTarget(percent);
  return [
    ["Scans with a false finding", most, (days) => falseFindings(days[variant])],
    ["True voltages within four stated deviations", least, (days) => coverage(days[variant])],
    [
      "Median error over the limit, which is told the positions",
      noTarget(significant),
      (days) => overLimit(days[variant]),
    ],
    ["SOUND ticks", noTarget(percent), (days) => sound(days[variant])],
  ];
}

export const controlRoomSuite: Suite = {
  name: "room",
  description: "a control room's day through the server: moving taps and banks, reported or not, and broken meters",
  page: "docs/benchmarks.md",
  async run({ grids = GRIDS, seed, ticks = FIRST_SCANS + SCANS_OF_A_DAY }) {
    const results: Days[] = [];
    for (const name of grids) {
      progress(`room: ${name}`);
      const variants = [
        { id: "flawless", room: roomOf(name, seed), flaws: [] },
        { id: "reported", room: roomOf(name, seed), flaws: FLAWS },
        { id: "most-reported", room: roomOf(name, seed, 0.7), flaws: FLAWS },
        { id: "unreported", room: roomOf(name, seed, 0), flaws: FLAWS },
      ];
      const [flawless, reported, mostReported, unreported] = await withServer((server) =>
        playDays(server, variants, ticks),
      );
      results.push({ flawless, reported, mostReported, unreported });
    }
    return new ReportBuilder()
      .text("**Every tap and bank has a sensor.**")
      .figures(grids, results, REPORTED)
      .text("**30% of them have none.**")
      .figures(grids, results, withoutSensors("mostReported", true))
      .text("**None of them has one.**")
      .figures(grids, results, withoutSensors("unreported", false));
  },
};
