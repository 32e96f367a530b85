import { createHash, randomBytes } from "node:crypto";
import type { Session } from "./session.ts";
import { sql } from "./sql.ts";

export const ROLES = ["gateway", "analyst", "admin"] as const;
export type Role = (typeof ROLES)[number];

export interface Grant {
  readonly role: Role;
  /** The one grid that the key is for, or null for all. */
  readonly gridId: string | null;
  readonly name: string | null;
}

export interface ApiKey extends Grant {
  /** Public, and the middle part of the key itself, so that one found in a file can be revoked. */
  readonly id: string;
  readonly createdAt: number;
  readonly revokedAt: number | null;
}

const COLUMNS = sql`id, name, role, grid_id, created_at, revoked_at`;

function hashOf(key: string): Buffer {
  return createHash("sha256").update(key).digest();
}

/** The key is returned this once. Only its hash is stored. */
export async function createKey(session: Session, grant: Grant): Promise<{ id: string; key: string }> {
  const id = randomBytes(6).toString("hex");
  const key = `gt_${id}_${randomBytes(32).toString("hex")}`;
  await session.rows(sql`
    INSERT INTO api_keys (id, hash, name, role, grid_id)
    VALUES (${id}, ${hashOf(key)}, ${grant.name}, ${grant.role}, ${grant.gridId})`);
  return { id, key };
}

/** Null for a key that is unknown or revoked. */
export function findKey(session: Session, key: string): Promise<ApiKey | null> {
  return session.row(sql`SELECT ${COLUMNS} FROM api_keys WHERE hash = ${hashOf(key)} AND revoked_at IS NULL`);
}

export function listKeys(session: Session): Promise<ApiKey[]> {
  return session.rows(sql`SELECT ${COLUMNS} FROM api_keys ORDER BY created_at, id`);
}

/** Null if there is none with this id, or this key. */
export function revokeKey(session: Session, idOrKey: string): Promise<ApiKey | null> {
  return session.row(sql`
    UPDATE api_keys SET revoked_at = coalesce(revoked_at, now())
    WHERE id = ${idOrKey} OR hash = ${hashOf(idOrKey)}
    RETURNING ${COLUMNS}`);
}
