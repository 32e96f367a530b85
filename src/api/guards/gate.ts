import type { IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";
import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { GridtruthError } from "../../grid/errors.ts";
import { findKey, type Role } from "../../store/apiKeys.ts";
import type { Session } from "../../store/session.ts";

export interface Caller {
  readonly role: Role;
  /** The one grid that the caller may touch, or null for all. */
  readonly gridId: string | null;
  /** How the caller's actions are signed. */
  readonly name: string;
}

const LOCAL: Caller = { role: "admin", gridId: null, name: "local" };

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, "$1");
  const family = isIP(address);
  return family ? LOOPBACK.check(address, family === 6 ? "ipv6" : "ipv4") : address.toLowerCase() === "localhost";
}

/** Who gets in, over HTTP and WebSocket alike. */
export class Gate {
  readonly keyRequired: boolean;
  private readonly database: Session;
  private readonly rate: RateLimiterMemory;

  constructor(database: Session, keyRequired: boolean, requestsPerSecond: number) {
    this.database = database;
    this.keyRequired = keyRequired;
    this.rate = new RateLimiterMemory({ points: requestsPerSecond, duration: 1 });
  }

  /**
   * Without keys, being on this machine is the only credential, and any web page open in a browser here has it.
   * The page gives itself away by its Origin, or by the Host if it has pointed its own name at 127.0.0.1.
   */
  isForeignPage({ headers: { host = "localhost", origin } }: IncomingMessage): boolean {
    if (this.keyRequired) return false;
    return !isLoopback(host.replace(/:\d+$/, "")) || (origin !== undefined && origin !== `http://${host}`);
  }

  /** Asks the database every time, so that a revoked key stops working at once on every server. */
  async identify(authorization: string | undefined): Promise<Caller> {
    const given = /^Bearer +(\S+) *$/i.exec(authorization ?? "")?.[1];
    const key = given ? await findKey(this.database, given) : null;
    if (key)
      return { role: key.role, gridId: key.gridId, name: key.name ? `${key.name} (key ${key.id})` : `key ${key.id}` };
    if (!this.keyRequired) return LOCAL;
    const fault = given ? "The key is unknown or has been revoked." : "Send a key, as `Authorization: Bearer KEY`.";
    throw new GridtruthError("UNAUTHENTICATED", `${fault} The command \`gridtruth key create\` makes one.`);
  }

  /** `identify`, within the rate limit. Callers without a valid key share one allowance for each address. */
  async admit(authorization: string | undefined, address = ""): Promise<Caller> {
    const caller = await this.identify(authorization).catch(async (error: unknown) => {
      await this.count(address);
      throw error;
    });
    await this.count(caller === LOCAL ? address : caller.name);
    return caller;
  }

  private async count(who: string): Promise<void> {
    await this.rate.consume(who).catch((refusal: unknown) => {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const retryAfterMs = Math.max(1, refusal.msBeforeNext);
      const message = `The limit is ${this.rate.points} requests a second. Send this again in ${retryAfterMs} ms.`;
      throw new GridtruthError("OVERLOADED", message, { retryAfterMs });
    });
  }
}
