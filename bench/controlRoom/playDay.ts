import { type AnsweredTick, JUDGED_FIELDS, judgeTick } from "../../src/cli/demo/judgeTick.ts";
import { type Endpoint, RemoteGrid, request } from "../../src/cli/demo/remoteGrid.ts";
import type { Flaw } from "../../src/simulation/flaws.ts";
import type { SimulatedTick } from "../../src/simulation/scenario.ts";
import { voltageError } from "../../src/simulation/scoring.ts";
import { Limit } from "../limit.ts";
import { shareOf, timed } from "../statistics.ts";
import { FIRST_SCANS, type Room } from "./room.ts";

const DEVIATIONS = "deviations: estimate { buses { voltageStdDevPu } }";

interface Answer extends AnsweredTick {
  readonly status: string;
  readonly deviations: { readonly buses: readonly { readonly voltageStdDevPu: number | null }[] } | null;
}

/** How the server did on one scan. */
export interface Score {
  readonly isSound: boolean;
  readonly falseFindings: number;
  /** Infinite without an estimate. */
  readonly error: number;
  readonly limit: number;
  /** The share of true voltage magnitudes within four stated deviations. An undetermined one counts as outside. */
  readonly coverage: number;
  readonly ms: number;
}

export interface Day {
  readonly scores: readonly Score[];
  readonly brokenMeters: number;
  /** Those of bad data, over the whole run. */
  readonly incidents: number;
}

export interface Variant {
  readonly id: string;
  readonly room: Room;
  readonly flaws: readonly Flaw[];
}

/** Plays the variants side by side, a scan of each in turn, so that their times can be compared on a busy machine too. */
export async function playDays(server: Endpoint, variants: readonly Variant[], ticks: number): Promise<Day[]> {
  const players = [];
  for (const { id, room, flaws } of variants) {
    const remote = await RemoteGrid.create(server, { id, ...room });
    const limit = new Limit(room.grid, room.sensors);
    players.push({ remote, limit, ticks: room.play({ ticks, flaws }), scores: [] as Score[], brokenMeters: 0 });
  }
  for (let index = 0; index < ticks; index++) {
    for (const player of players) {
      const tick = player.ticks.next().value as SimulatedTick;
      const { result, ms } = await timed(() =>
        player.remote.ingestOne<Omit<Answer, "deviations">>(tick.scan, `status ${JUDGED_FIELDS}`),
      );
      if (index < FIRST_SCANS) continue;
      const answer = { ...result, ...(await latestDeviations(player.remote)) };
      player.scores.push({ ...score(player.remote, player.limit, tick, answer), ms });
      player.brokenMeters = tick.world.brokenMeters.length;
    }
  }
  return Promise.all(
    players.map(async ({ remote, scores, brokenMeters }) => ({
      scores,
      brokenMeters,
      incidents: await incidentsOf(remote),
    })),
  );
}

function score(remote: RemoteGrid, limit: Limit, tick: SimulatedTick, answer: Answer): Omit<Score, "ms"> {
  const { falseFindings, trustedError } = judgeTick(remote, tick, answer);
  const { voltageReal, voltageImaginary } = tick.truth;
  const isCovered = (bus: number): boolean =>
    Math.abs((answer.trusted?.voltageMagnitudes[bus] ?? NaN) - Math.hypot(voltageReal[bus], voltageImaginary[bus])) <=
    4 * (answer.deviations?.buses[bus].voltageStdDevPu ?? NaN);
  return {
    isSound: answer.status === "SOUND",
    falseFindings,
    error: trustedError || Infinity,
    limit: voltageError(tick.truth, limit.estimate(tick)),
    coverage: shareOf([...voltageReal.keys()], isCovered),
  };
}

async function latestDeviations({ endpoint, id }: RemoteGrid): Promise<Pick<Answer, "deviations">> {
  const query = `query ($id: ID!) { grid(id: $id) { tick { ${DEVIATIONS} } } }`;
  return (await request<{ grid: { tick: Pick<Answer, "deviations"> } }>(endpoint, query, { id })).grid.tick;
}

async function incidentsOf({ endpoint, id }: RemoteGrid): Promise<number> {
  const query = "query ($id: ID!) { grid(id: $id) { incidents(kinds: [BAD_DATA]) { totalCount } } }";
  return (await request<{ grid: { incidents: { totalCount: number } } }>(endpoint, query, { id })).grid.incidents
    .totalCount;
}
