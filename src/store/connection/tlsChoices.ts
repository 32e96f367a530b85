import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import pg from "pg";
import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";

const TLS_PARAMETERS = ["ssl", "sslmode", "sslrootcert", "sslcert", "sslkey", "sslpassword", "uselibpqcompat"];

/** node-postgres's own ways to ask for TLS, as the values of `ssl`. */
const MODE_OF_SSL: Readonly<Record<string, string>> = {
  true: "verify-full",
  "1": "verify-full",
  false: "disable",
  "0": "disable",
};

/**
 * The ways in which a URL allows a database to be reached, in the order in which to try them. `sslmode` means what
 * it means to libpq, and so to psql; node-postgres would take every mode but `disable` for `verify-full`.
 */
export function tlsChoices(url: string, environment: NodeJS.ProcessEnv = process.env): pg.ClientConfig[] {
  const [address, ...query] = url.split("?");
  const parameters = new URLSearchParams(query.join("?"));
  const given = new Map(TLS_PARAMETERS.map((name) => [name, parameters.get(name)]));
  for (const name of TLS_PARAMETERS) parameters.delete(name);
  const connectionString = parameters.size > 0 ? `${address}?${parameters.toString()}` : address;
  const setting = (name: string): string | undefined =>
    given.get(name) || environment[`PG${name.toUpperCase()}`] || undefined;

  const ssl = given.get("ssl");
  const namesCertificate = ["sslrootcert", "sslcert"].some((name) => given.get(name));
  const mode =
    given.get("sslmode") ||
    (ssl && (MODE_OF_SSL[ssl] ?? ssl)) ||
    environment.PGSSLMODE ||
    (namesCertificate ? "verify-full" : "prefer");
  const isSocket = hostOf(connectionString).startsWith("/");
  const choices = isSocket || mode === "disable" ? [false] : choicesFor(mode, setting);
  return choices.map((choice) => ({ connectionString, ssl: choice }));
}

function hostOf(connectionString: string): string {
  try {
    return new pg.Client({ connectionString }).host;
  } catch {
    const form = "postgres://USER:PASSWORD@HOST:PORT/DATABASE, with signs in the password percent-encoded";
    throw new GridtruthError("BAD_USER_INPUT", `DATABASE_URL cannot be read. Its form is ${form}.`);
  }
}

function choicesFor(mode: string, setting: (name: string) => string | undefined): (false | ConnectionOptions)[] {
  const file = (name: string, usual: string): string | undefined => {
    const usualPath = join(homedir(), ".postgresql", usual);
    const path = setting(name) ?? (existsSync(usualPath) ? usualPath : undefined);
    try {
      return path === undefined ? undefined : readFileSync(path, "utf8");
    } catch (error) {
      throw new GridtruthError("BAD_USER_INPUT", `The database's ${name} cannot be read: ${(error as Error).message}.`);
    }
  };
  const trustsSystem = setting("sslrootcert") === "system";
  const ca = trustsSystem ? undefined : file("sslrootcert", "root.crt");
  const cert = file("sslcert", "postgresql.crt");
  const identity = { cert, key: cert && file("sslkey", "postgresql.key"), passphrase: setting("sslpassword") };

  const anyCertificate = { ...identity, rejectUnauthorized: false };
  const rightIssuerAndHost = { ...identity, ca };
  // A public authority signs for anybody, so its word is worth something only together with the host's name.
  const rightIssuer = ca ? { ...rightIssuerAndHost, checkServerIdentity: () => undefined } : rightIssuerAndHost;
  const encrypted = ca || trustsSystem ? rightIssuer : anyCertificate;
  switch (mode) {
    case "allow":
      return [false, encrypted];
    case "prefer":
      return [encrypted, false];
    case "require":
      return [encrypted];
    case "no-verify":
      return [anyCertificate];
    case "verify-ca":
      return [rightIssuer];
    case "verify-full":
      return [rightIssuerAndHost];
    default:
      throw new GridtruthError(
        "BAD_USER_INPUT",
        `The database's sslmode is ${quoted(mode)}; use disable, allow, prefer, require, verify-ca or verify-full.`,
      );
  }
}
