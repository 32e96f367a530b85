import {
  at,
  badData,
  inTurn,
  lasting,
  loadJump,
  localAttack,
  ramp,
  replayAttack,
  type Schedule,
  uniformAttack,
  wrongStatuses,
} from "../../src/simulation/schedule.ts";
import { WARM_UP_TICKS } from "../../src/simulation/scoring.ts";

export interface Plan {
  readonly ticks: number;
  readonly schedule: Schedule;
}

export const LASTING_TICKS = 12;

/** How long a run goes on after a real jump, or after an attack ends, to see what alarms follow. */
export const AFTERMATH_TICKS = 24;

export const UNIFORM_SIZES = [0.01, 0.02, 0.03, 0.05, 0.1, 0.2];
export const LOCAL_SIZES = [0.1, 0.15, 0.2, 0.3];

/** Sixteen brief attacks five ticks apart, a lasting one, and a real jump. */
export const ROUND_TICKS = 80 + LASTING_TICKS + 4 + AFTERMATH_TICKS;

export function mainPlan(rounds: number): Plan {
  const round = (done: number): Schedule => {
    const start = WARM_UP_TICKS + done * ROUND_TICKS;
    return [
      ...inTurn({ from: start + 1, to: start + 75, every: 5 }, uniformAttack(0.2), uniformAttack(0.05), localAttack()),
      ...at(start + 76, uniformAttack(0.2), badData(), wrongStatuses()),
      ...lasting(start + 80, LASTING_TICKS, uniformAttack(0.2)),
      // Up and down by turns, so that the load stays within what the grid can carry.
      ...at(start + ROUND_TICKS - AFTERMATH_TICKS, loadJump(done % 2 === 0 ? 0.1 : -0.1)),
    ];
  };
  return { ticks: WARM_UP_TICKS + rounds * ROUND_TICKS, schedule: repeated(rounds, round) };
}

export function sizesPlan(repeats: number): Plan {
  const attacks = [
    ...UNIFORM_SIZES.map((size) => uniformAttack(size)),
    ...LOCAL_SIZES.map((size) => localAttack(size)),
  ];
  const every = 4;
  const ticks = WARM_UP_TICKS + repeats * attacks.length * every;
  return { ticks, schedule: inTurn({ from: WARM_UP_TICKS, to: ticks, every }, ...attacks) };
}

/** Six hours, which a replay needs to have recorded. */
const REPLAY_AGE_TICKS = 72;

/** At 0.5% more each tick, this ends at 20%. */
const RAMP_TICKS = 40;

export function replayPlan(replays: number): Plan {
  const every = LASTING_TICKS + AFTERMATH_TICKS;
  const replay = (done: number): Schedule =>
    lasting(REPLAY_AGE_TICKS + done * every, LASTING_TICKS, replayAttack(REPLAY_AGE_TICKS));
  return { ticks: REPLAY_AGE_TICKS + replays * every, schedule: repeated(replays, replay) };
}

export function rampPlan(): Plan {
  return { ticks: WARM_UP_TICKS + RAMP_TICKS + AFTERMATH_TICKS, schedule: ramp(WARM_UP_TICKS, RAMP_TICKS) };
}

function repeated(times: number, part: (done: number) => Schedule): Schedule {
  return Array.from({ length: times }, (_, done) => part(done)).flat();
}

/** Of half-hourly scans. */
export const WEEK_TICKS = 7 * 48;

export const LONG_ATTACK_TICKS = 24;

/** Twelve brief attacks eight ticks apart, a lasting one and a replay. It fills no whole day, so all hours get a turn. */
export const SUBSTATION_ROUND_TICKS = 173;

export function substationPlan(ticks: number): Plan {
  const round = (done: number): Schedule => {
    const start = WEEK_TICKS + done * SUBSTATION_ROUND_TICKS;
    return [
      ...inTurn({ from: start, to: start + 96, every: 8 }, uniformAttack(0.2), uniformAttack(0.05), localAttack()),
      ...lasting(start + 100, LONG_ATTACK_TICKS, uniformAttack(0.2)),
      ...lasting(start + 144, 12, replayAttack(12, 0.3)),
    ];
  };
  return { ticks, schedule: repeated(Math.floor((ticks - WEEK_TICKS) / SUBSTATION_ROUND_TICKS), round) };
}

export const QUARTER_HOUR_MS = 900_000;

/** After a week of 15-minute scans, an attack in every seventh for ten days. */
export function quarterHourPlan(): Plan {
  const ticks = 17 * 96;
  return { ticks, schedule: inTurn({ from: 7 * 96, to: ticks, every: 7 }, uniformAttack(0.05), uniformAttack(0.03)) };
}

/** All loads fall by 0.1% more in each of 120 scans, and then the truth is sent for 53. */
export function creepPlan(rounds: number): Plan {
  const creep = (done: number): Schedule => ramp(WEEK_TICKS + done * SUBSTATION_ROUND_TICKS, 120, 0.001);
  return { ticks: WEEK_TICKS + rounds * SUBSTATION_ROUND_TICKS, schedule: repeated(rounds, creep) };
}

export const FAST_SCAN_MS = 4000;

const fastScansIn = (seconds: number): number => (1000 * seconds) / FAST_SCAN_MS;

/** After an hour, all loads fall by 20% over 80 seconds or ten minutes by turns, stay for five minutes, and return for 15. */
export function fastRampPlan(ramps: number): Plan {
  let ticks = fastScansIn(3600);
  const schedule = repeated(ramps, (done) => {
    const [first, falling, staying] = [ticks, fastScansIn(done % 2 === 0 ? 80 : 600), fastScansIn(300)];
    ticks += falling + staying + fastScansIn(900);
    return [...ramp(first, falling, 0.2 / falling), ...lasting(first + falling, staying, uniformAttack(0.2))];
  });
  return { ticks, schedule };
}
