import PQueue from "p-queue";
import pg from "pg";
import type { Logger } from "pino";
import { CONNECT_TIMEOUT_MS } from "./connection/reachDatabase.ts";
import { type EmbeddedDatabase, type EmbeddedLocation, startEmbedded } from "./embedded/startEmbedded.ts";
import { Link } from "./link.ts";
import { migrate } from "./migrate.ts";
import { explained, Session } from "./session.ts";

/** A PostgreSQL of the user's, or the embedded one. */
export type DatabaseLocation = { readonly url: string } | EmbeddedLocation;

/** For each of the two pools. Transactions have their own, so that long ones never keep a small query waiting. */
export const POOL_SIZE = 10;

const READ_TIMEOUT_MS = 30_000;

/** Longer than the largest batch holds its grid on another server. */
const LOCK_TIMEOUT_MS = 120_000;

/** Two transactions that both make TimescaleDB add chunks can deadlock, and the one that loses can simply run again. */
const DEADLOCK = "40P01";
const DEADLOCK_TRIES = 3;

/** Starts the embedded database if that is the one meant. */
export async function startDatabase(location: DatabaseLocation, log?: Logger): Promise<EmbeddedDatabase> {
  if (typeof location === "object" && "url" in location) return { url: location.url, stop: () => Promise.resolve() };
  return startEmbedded(location, log);
}

/** A migrated database. Used as a session, it runs each statement by itself, under `READ_TIMEOUT_MS`. */
export class Database extends Session {
  readonly link: Link;
  /** For reading history. It never takes the whole pool, so no number of slow queries keeps a scan or a key waiting. */
  readonly history: Session;
  private readonly statements: pg.Pool;
  private readonly transactions: pg.Pool;
  private readonly release: () => Promise<void>;

  static async open(location: DatabaseLocation, log: Logger): Promise<Database> {
    const { url, stop } = await startDatabase(location, log);
    try {
      const link = await Link.open(url, log);
      await migrate(link);
      return new Database(link, stop);
    } catch (error) {
      await stop();
      throw error;
    }
  }

  private constructor(link: Link, release: () => Promise<void>) {
    const statements = link.createPool(
      { max: POOL_SIZE, query_timeout: READ_TIMEOUT_MS + CONNECT_TIMEOUT_MS },
      { statement_timeout: READ_TIMEOUT_MS },
    );
    super((config) => statements.query(config));
    this.link = link;
    const readers = new PQueue({ concurrency: POOL_SIZE - 3 });
    this.history = new Session((config) => readers.add(() => statements.query(config)));
    this.statements = statements;
    this.transactions = link.createPool({ max: POOL_SIZE, pipeline: true }, { lock_timeout: LOCK_TIMEOUT_MS });
    this.release = release;
  }

  get url(): string {
    return this.link.url;
  }

  /** Commits when `work` returns and rolls back when it throws. `work` may run again, and may overlap its statements. */
  async transaction<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt(work);
      } catch (error) {
        if (!(error instanceof pg.DatabaseError && error.code === DEADLOCK) || attempt === DEADLOCK_TRIES) throw error;
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.statements.end(), this.transactions.end()]);
    // A database that has fallen silent would never answer the goodbyes, and their sockets would keep the process alive.
    this.link.cut();
    await this.release();
  }

  private async attempt<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const client = await this.transactions.connect().catch((error: unknown) => {
      throw explained(error);
    });
    // Statements that overlap travel together and run in order. Each shares the failure of those before it.
    let last: Promise<unknown> = Promise.resolve();
    let ended = false;
    const session = new Session((config) => {
      const sent = ended ? null : client.query(config);
      sent?.catch(() => (ended = true));
      const result = last.then(() => sent ?? Promise.reject(new Error("The transaction has ended.")));
      last = result;
      return result;
    });
    let broken = false;
    try {
      session.query("BEGIN ISOLATION LEVEL READ COMMITTED").catch(() => undefined);
      const result = await work(session);
      // A statement can fail before it reaches the database, which would then commit the others.
      await last.catch((error: unknown) => Promise.reject(explained(error) as Error));
      await session.query("COMMIT");
      return result;
    } catch (error) {
      ended = true;
      await client.query("ROLLBACK").catch(() => (broken = true));
      throw error;
    } finally {
      ended = true;
      client.release(broken);
    }
  }
}
