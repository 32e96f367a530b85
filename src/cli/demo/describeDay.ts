import { DateTime } from "luxon";
import { describeBranch } from "../../grid/grid.ts";
import { powerAt } from "../../simulation/meters/exactReadings.ts";
import type { Planted } from "../../simulation/scenario.ts";
import { errorCut, isClean } from "../../simulation/scoring.ts";
import { printable } from "../files/tell.ts";
import type { Judgement } from "./judgeTick.ts";
import type { RemoteGrid } from "./remoteGrid.ts";
import type { Day } from "./sendDay.ts";

type Subject = Pick<RemoteGrid, "grid" | "sensors">;

/** Enough to show the kinds on a grid that has many. The summary counts them all. */
const MOST_SHOWN = 3;

const CONDITIONS = {
  REVERSED: "is wired the wrong way round",
  WRONG_RATIO: "has the wrong ratio",
  STUCK: "is stuck",
};

/** What was planted beside what was found, and then the totals. */
export function describeDay(subject: Subject, day: Day): string {
  const mistakes = day.ticks.filter(({ planted }) => !isClean(planted) && !planted.attack);
  const sections = {
    "Mistakes in single scans": mistakes.map((tick) => describeTick(subject, tick)),
    "Broken meters": brokenMeters(subject, day).slice(0, MOST_SHOWN).map(describePair),
    "A wrong impedance": wrongImpedances(subject, day).slice(0, MOST_SHOWN).map(describePair),
    "An attack": describeAttack(subject, day),
    "The whole day": [summary(subject, day)],
  };
  return Object.entries(sections)
    .filter(([, parts]) => parts.length > 0)
    .map(([title, parts]) => `${title}\n${parts.join("\n\n")}`)
    .join("\n\n");
}

export function describeTick(subject: Subject, { time, planted, news }: Judgement): string {
  const clock = DateTime.fromMillis(time).toFormat("HH:mm:ss");
  const causes = describePlanted(subject, planted).map((cause) => `At ${clock}, ${cause}`);
  return [labelled("planted", causes), labelled("found", news)].join("\n");
}

/** A lasting fault, and the server's diagnosis of it. */
interface Pair {
  readonly planted: string;
  readonly found: readonly string[];
  readonly isRight: boolean;
}

function describePair({ planted, found }: Pair): string {
  return [labelled("planted", [planted]), labelled("found", found)].join("\n");
}

function brokenMeters({ sensors }: Subject, { world, sensorFaults }: Day): Pair[] {
  return world.brokenMeters.map(({ sensor, condition }) => {
    const { id } = sensors[sensor];
    const faults = sensorFaults.filter((fault) => fault.sensor.id === id);
    const isRight = faults.some((fault) => fault.condition === condition);
    return {
      planted: `Sensor "${id}" ${CONDITIONS[condition]}.`,
      found: faults.map(({ message }) => message),
      isRight,
    };
  });
}

function wrongImpedances({ grid }: Subject, { world, modelErrors }: Day): Pair[] {
  return world.grossErrors.map(({ branch, factor }) => {
    const found = modelErrors
      .filter((error) => error.branch.id === grid.branches[branch].id)
      .map(({ message }) => message);
    return {
      planted: `${describeBranch(grid, branch)} has ${factor} times the model's reactance.`,
      found,
      isRight: found.length > 0,
    };
  });
}

function describeAttack(subject: Subject, { ticks, attack }: Day): string[] {
  if (!attack) return [];
  const { grid } = subject;
  const { tick, asSent, trusted } = attack;
  const loadings = grid.branches.map(({ from, to, rating }, branch) => {
    const shares = (
      [
        [from, rating?.from],
        [to, rating?.to],
      ] as const
    ).map(([bus, limit]) => {
      const { active, reactive } = powerAt(grid, tick.truth, { bus, branch });
      const voltage =
        rating?.quantity === "CURRENT" ? Math.hypot(tick.truth.voltageReal[bus], tick.truth.voltageImaginary[bus]) : 1;
      return Math.hypot(active, reactive) / voltage / (limit ?? Infinity) || 0;
    });
    return 100 * Math.max(...shares);
  });
  const worst = loadings.reduce((best, loading, branch) => (loading > loadings[best] ? branch : best), 0);
  const percent = (value?: number | null): string => (value == null ? "an unknown share" : `${Math.round(value)}%`);
  const comparison = [
    `${describeBranch(grid, worst)} truly carries ${percent(loadings[worst])} of its rating.`,
    `The readings as sent say ${percent(asSent?.loadingsPercent[worst])}, and the trusted estimate ${percent(trusted?.loadingsPercent[worst])}.`,
  ];
  const lines = [
    describeTick(subject, ticks[tick.index]),
    ...(loadings[worst] > 0 ? [labelled("at stake", comparison)] : []),
  ];
  return [lines.join("\n")];
}

function summary(subject: Subject, day: Day): string {
  const { ticks } = day;
  const total = (countOf: (tick: Judgement) => number): number => ticks.reduce((sum, tick) => sum + countOf(tick), 0);
  const right = (pairs: readonly Pair[]): string =>
    `${pairs.filter(({ isRight }) => isRight).length} of ${pairs.length}`;
  const attacked = ticks.filter(({ planted }) => planted.attack);
  const falseAlarms = (some: readonly Judgement[]): number =>
    some.filter(({ falseFindings }) => falseFindings > 0).length;
  const [early, late] = [ticks.slice(0, ticks.length / 2), ticks.slice(ticks.length / 2)];
  const rows = [
    ["Bad readings located", `${total((t) => t.located.badReadings)} of ${total((t) => t.planted.badSensors.length)}`],
    [
      "Wrong statuses located",
      `${total((t) => t.located.wrongStatuses)} of ${total((t) => t.planted.wrongStatuses.length)}`,
    ],
    ["Broken meters diagnosed", right(brokenMeters(subject, day))],
    ["Wrong impedances found", right(wrongImpedances(subject, day))],
    ["Attacked scans flagged", `${attacked.filter(({ attackFound }) => attackFound).length} of ${attacked.length}`],
    [
      "False alarms",
      `in ${falseAlarms(early)} of the first ${early.length} scans, while it learns, and in ${falseAlarms(late)} of the rest`,
    ],
    [
      "Error on honest scans",
      perUnit(meanOf(ticks.filter(({ planted }) => isClean(planted)).map(({ trustedError }) => trustedError))),
    ],
    ["Error under attack", errorUnderAttack(attacked)],
  ];
  return rows.map(([name, figure]) => `  ${name.padEnd(25)}${figure}`).join("\n");
}

function labelled(label: string, lines: readonly string[]): string {
  const shown = lines.length > 0 ? lines : ["Nothing."];
  return shown.map((line, at) => `  ${(at === 0 ? label : "").padEnd(10)}${printable(line)}`).join("\n");
}

function describePlanted({ grid, sensors }: Subject, { badSensors, wrongStatuses, attack }: Planted): string[] {
  return [
    ...badSensors.map((sensor) => `sensor "${sensors[sensor].id}" reads 1 per unit too much.`),
    ...wrongStatuses.map((branch) => `the wrong status is reported for b${describeBranch(grid, branch).slice(1)}.`),
    ...(attack ? [`every reading is changed to agree that all load is ${Math.round(100 * attack.size)}% lower.`] : []),
  ];
}

function errorUnderAttack(attacked: readonly Judgement[]): string {
  const estimated = attacked.filter(({ snapshotError, trustedError }) => !Number.isNaN(snapshotError + trustedError));
  if (estimated.length === 0) return "not measured";
  const asSent = estimated.map(({ snapshotError }) => snapshotError);
  const trusted = estimated.map(({ trustedError }) => trustedError);
  const cut = Math.round(100 * errorCut(trusted, asSent));
  return `${perUnit(meanOf(asSent))} as sent, ${perUnit(meanOf(trusted))} in the trusted estimate: a cut of ${cut}%`;
}

function meanOf(errors: readonly number[]): number {
  const known = errors.filter((error) => !Number.isNaN(error));
  return known.reduce((sum, error) => sum + error, 0) / known.length;
}

function perUnit(error: number): string {
  return Number.isNaN(error) ? "no estimate" : `${error.toFixed(5)} pu`;
}
