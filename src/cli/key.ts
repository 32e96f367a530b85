import { Command, Option } from "commander";
import { idFault, quoted } from "../grid/checkText.ts";
import { formatTime } from "../grid/checkTime.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import { type ApiKey, createKey, listKeys, revokeKey, type Role, ROLES } from "../store/apiKeys.ts";
import type { Database } from "../store/database.ts";
import { databaseFromEnvironment } from "../store/databaseFromEnvironment.ts";

const HELP = `
Keys live in the database, so run these with the server's DATABASE_URL or GRIDTRUTH_DATA_DIR.
The server may be running; a change takes effect at once.

Examples:
  gridtruth key create --role gateway --grid north --name "North RTU front end"
  gridtruth key list
  gridtruth key revoke 3f9c01d27ab4`;

export function keyCommand(): Command {
  const key = new Command("key")
    .description("create, list and revoke the keys that callers send")
    .addHelpText("after", HELP);
  key
    .command("create")
    .description("print a new key, once, alone on standard output")
    .addOption(
      new Option("--role <role>", "a gateway may only send scans, an analyst may read and replay, an admin may do all")
        .choices(ROLES)
        .makeOptionMandatory(),
    )
    .option("--grid <id>", "allow only this grid")
    .option("--name <name>", "who holds it, for the record of what they accept")
    .addHelpText("after", HELP)
    .action(create);
  key.command("list").description("list the keys, without their secrets").addHelpText("after", HELP).action(list);
  key
    .command("revoke")
    .description("stop a key from working")
    .argument("<id>", "its id in the list, or the key itself")
    .addHelpText("after", HELP)
    .action(revoke);
  return key;
}

async function withDatabase<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
  // Loaded only now, so that the other commands start quickly.
  const [{ Database }, { pino }] = await Promise.all([import("../store/database.ts"), import("pino")]);
  const database = await Database.open(databaseFromEnvironment(), pino({ enabled: false }));
  return work(database).finally(() => database.close());
}

async function create({ role, grid, name }: { role: Role; grid?: string; name?: string }): Promise<void> {
  const faults = new Faults();
  for (const [flag, text] of Object.entries({ "--grid": grid, "--name": name })) {
    const fault = text === undefined ? null : idFault(text);
    if (fault) faults.add(`The value of ${flag} ${fault}.`);
  }
  faults.throwIfAny();
  const { id, key } = await withDatabase((database) =>
    createKey(database, { role, gridId: grid ?? null, name: name ?? null }),
  );
  console.error(`Created the ${role} key ${id}. Only its hash is stored, so it cannot be shown again.`);
  console.log(key);
}

async function list(): Promise<void> {
  const keys = await withDatabase(listKeys);
  if (keys.length === 0) console.error("There are no keys.");
  for (const key of keys) console.log(describe(key));
}

async function revoke(idOrKey: string): Promise<void> {
  const key = await withDatabase((database) => revokeKey(database, idOrKey));
  if (!key) throw new GridtruthError("NOT_FOUND", "There is no such key. `gridtruth key list` gives their ids.");
  console.log(describe(key));
}

function describe({ id, role, gridId, name, createdAt, revokedAt }: ApiKey): string {
  return [
    id,
    role.padEnd(7),
    `created ${formatTime(createdAt)}`,
    gridId === null ? "all grids" : `grid ${quoted(gridId)}`,
    ...(name === null ? [] : [quoted(name)]),
    ...(revokedAt === null ? [] : [`revoked ${formatTime(revokedAt)}`]),
  ].join("  ");
}
