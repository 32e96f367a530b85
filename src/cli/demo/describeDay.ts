import { DateTime } from "luxon";
import { describeBranch } from "../../grid/grid.ts";
import type { Planted } from "../../simulation/scenario.ts";
import { errorCut, isClean, WARM_UP_TICKS } from "../../simulation/scoring.ts";
import type { Judgement } from "./judgeTick.ts";
import type { RemoteGrid } from "./remoteGrid.ts";

type Subject = Pick<RemoteGrid, "grid" | "sensors">;

/** Enough to show what goes wrong on a grid that raises many. The summary counts them all. */
const MOST_FALSE_ALARMS_SHOWN = 5;

/** What was planted beside what was found, tick by tick, and then the totals. */
export function describeDay(subject: Subject, day: readonly Judgement[]): string {
  const clean = day.filter(({ index, planted }) => index >= WARM_UP_TICKS && isClean(planted));
  const falseAlarms = clean.filter(({ messages }) => messages.length > 0);
  const shown = day.filter(
    (tick) => !isClean(tick.planted) || falseAlarms.slice(0, MOST_FALSE_ALARMS_SHOWN).includes(tick),
  );
  const attacked = day.filter(({ planted }) => planted.attack);
  const total = (countOf: (tick: Judgement) => number): number => day.reduce((sum, tick) => sum + countOf(tick), 0);
  const summary = [
    ["Bad readings located", `${total((t) => t.located.badReadings)} of ${total((t) => t.planted.badSensors.length)}`],
    [
      "Wrong statuses located",
      `${total((t) => t.located.wrongStatuses)} of ${total((t) => t.planted.wrongStatuses.length)}`,
    ],
    ["Attacks found", `${attacked.filter(({ attackFound }) => attackFound).length} of ${attacked.length}`],
    ["False alarms", `${falseAlarms.length} in ${clean.length} honest scans`],
    ["Error on honest scans", perUnit(meanOf(clean.map(({ trustedError }) => trustedError)))],
    ["Error under attack", errorUnderAttack(attacked)],
  ];
  return [
    ...shown.map((tick) => describeTick(subject, tick)),
    summary.map(([name, figure]) => `${name.padEnd(24)}${figure}`).join("\n"),
  ].join("\n\n");
}

function describeTick(subject: Subject, { time, planted, messages, snapshotError, trustedError }: Judgement): string {
  const labelled = (label: string, lines: readonly string[]): string[] =>
    (lines.length > 0 ? lines : ["Nothing."]).map((line, at) => `${(at === 0 ? label : "").padEnd(9)}${line}`);
  const lines = [
    ...labelled("planted", describePlanted(subject, planted)),
    ...labelled("found", messages),
    ...labelled("error", [withAndWithout(snapshotError, trustedError)]),
  ];
  const clock = DateTime.fromMillis(time).toFormat("HH:mm");
  return lines.map((line, at) => `${(at === 0 ? clock : "").padEnd(7)}${line}`).join("\n");
}

function describePlanted({ grid, sensors }: Subject, { badSensors, wrongStatuses, attack }: Planted): string[] {
  const lines = [
    ...badSensors.map((sensor) => `Bad data: sensor "${sensors[sensor].id}" reads 1 per unit too much.`),
    ...wrongStatuses.map((branch) => `Wrong status: ${describeBranch(grid, branch)}.`),
  ];
  if (!attack) return lines;
  const share = `${Math.round(100 * attack.size)}%`;
  const [a, b, c, d] = attack.buses.map((bus) => grid.buses[bus].id);
  const lie =
    attack.kind === "LOCAL_ATTACK"
      ? `${share} of the load at buses ${a} and ${b} is at buses ${c} and ${d}`
      : `all load is ${share} lower`;
  return [...lines, `Attack: every reading agrees that ${lie}.`];
}

function errorUnderAttack(attacked: readonly Judgement[]): string {
  const estimated = attacked.filter(({ snapshotError, trustedError }) => !Number.isNaN(snapshotError + trustedError));
  if (estimated.length === 0) return "not measured";
  const without = estimated.map(({ snapshotError }) => snapshotError);
  const trusted = estimated.map(({ trustedError }) => trustedError);
  const cut = Math.round(100 * errorCut(trusted, without));
  return `${withAndWithout(meanOf(without), meanOf(trusted))}: a cut of ${cut}%`;
}

function withAndWithout(snapshotError: number, trustedError: number): string {
  if (Object.is(snapshotError, trustedError)) return `${perUnit(snapshotError)}; the prior was not used`;
  return `${perUnit(snapshotError)} without the prior, ${perUnit(trustedError)} with it`;
}

function meanOf(errors: readonly number[]): number {
  const known = errors.filter((error) => !Number.isNaN(error));
  return known.reduce((sum, error) => sum + error, 0) / known.length;
}

function perUnit(error: number): string {
  return Number.isNaN(error) ? "no estimate" : `${error.toFixed(5)} pu`;
}
