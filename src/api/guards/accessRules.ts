import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { type Role, ROLES } from "../../store/apiKeys.ts";
import { readReplay } from "../../store/replays/readReplays.ts";
import { serialOf } from "../arguments.ts";
import type { Context } from "../context.ts";
import type { Mutation, Query, Subscription } from "../generated/schemaTypes.ts";

export interface AccessRule {
  readonly roles: readonly Role[];
  /** The argument that names the grid, or "replay" for the grid of the replay `id`. Null if it is about no one grid. */
  readonly grid: "id" | "gridId" | "replay" | null;
}

type Operation = Exclude<keyof Query | keyof Mutation | keyof Subscription, "__typename">;

const SEND: readonly Role[] = ["gateway", "admin"];
export const READ: readonly Role[] = ["analyst", "admin"];
const ADMINISTER: readonly Role[] = ["admin"];

/** Only root fields need rules: a tick, which is all that a gateway gets, leads to no other tick or grid. */
export const ACCESS_RULES: Readonly<Record<Operation, AccessRule>> = {
  viewer: { roles: ROLES, grid: null },

  ingestSnapshot: { roles: SEND, grid: "gridId" },
  ingestSnapshots: { roles: SEND, grid: "gridId" },
  reportReadings: { roles: SEND, grid: "gridId" },
  closeScan: { roles: SEND, grid: "gridId" },

  grids: { roles: READ, grid: null },
  grid: { roles: READ, grid: "id" },
  replay: { roles: READ, grid: "replay" },
  startReplay: { roles: READ, grid: "gridId" },
  cancelReplay: { roles: READ, grid: "replay" },
  deleteReplay: { roles: READ, grid: "replay" },
  tickEstimated: { roles: READ, grid: "gridId" },
  anomalyDetected: { roles: READ, grid: "gridId" },

  createGrid: { roles: ADMINISTER, grid: "id" },
  importFiles: { roles: ADMINISTER, grid: "gridId" },
  deleteGrid: { roles: ADMINISTER, grid: "id" },
  addSensors: { roles: ADMINISTER, grid: "gridId" },
  updateSensors: { roles: ADMINISTER, grid: "gridId" },
  reviseGrid: { roles: ADMINISTER, grid: "gridId" },
  reviseGridFromFiles: { roles: ADMINISTER, grid: "gridId" },
  previewRevision: { roles: ADMINISTER, grid: "gridId" },
  correctBranches: { roles: ADMINISTER, grid: "gridId" },
  deleteScans: { roles: ADMINISTER, grid: "gridId" },
  retireSensor: { roles: ADMINISTER, grid: "gridId" },
  updateSettings: { roles: ADMINISTER, grid: "gridId" },
  setRetention: { roles: ADMINISTER, grid: "gridId" },
  setThinning: { roles: ADMINISTER, grid: "gridId" },
  acceptTick: { roles: ADMINISTER, grid: "gridId" },
  acknowledgeIncident: { roles: ADMINISTER, grid: "gridId" },
  acknowledgeIncidents: { roles: ADMINISTER, grid: "gridId" },
};

export function requireRole(role: Role, allowed: readonly Role[], what: string): void {
  if (allowed.includes(role)) return;
  throw new GridtruthError(
    "FORBIDDEN",
    `${what} takes a key with the role ${allowed.join(" or ")}; this one has ${role}.`,
  );
}

export async function authorise(
  operation: string,
  rule: AccessRule,
  args: Readonly<Record<"id" | "gridId", string>>,
  { caller, database }: Context,
): Promise<void> {
  requireRole(caller.role, rule.roles, operation);
  if (caller.gridId === null || rule.grid === null) return;
  const gridId = rule.grid === "replay" ? (await readReplay(database, serialOf(args.id)))?.gridId : args[rule.grid];
  // A replay that does not exist gets the same answer as another grid's, so that the key learns nothing of either.
  if (gridId === caller.gridId) return;
  throw new GridtruthError("FORBIDDEN", `This key is only for grid ${quoted(caller.gridId)} and its replays.`);
}
