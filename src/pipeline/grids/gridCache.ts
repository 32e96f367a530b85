import { LRUCache } from "lru-cache";
import { idFault, quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { readGridHeads } from "../../store/grids/readGridHeads.ts";
import { readSensorCounts } from "../../store/grids/readSetup.ts";
import { GridGone, Setups } from "../../store/grids/Setups.ts";
import { lockGrid } from "../../store/lockRun.ts";
import { readRevisionHeads } from "../../store/revisions/readRevisions.ts";
import type { Session } from "../../store/session.ts";
import type { GridHead, StoredGrid } from "../../store/storedGrid.ts";

/** Buses and sensors, at a few hundred bytes each. */
const ITEMS_KEPT = 1_000_000;

export function noSuchGrid(id: string): GridtruthError {
  return new GridtruthError(
    "NOT_FOUND",
    `There is no grid ${quoted(id)}. Check the id, or register it with createGrid.`,
  );
}

/** Revisions and setups never change, so one small query tells whether a copy is current, whoever changed the grid. */
export class GridCache {
  private readonly grids = new LRUCache<number, StoredGrid>({
    maxSize: ITEMS_KEPT,
    sizeCalculation: ({ network, sensors }) => Math.min(ITEMS_KEPT, 1 + network.buses.length + sensors.length),
  });

  async find(session: Session, id: string): Promise<StoredGrid | null> {
    const head = idFault(id) ? undefined : (await readGridHeads(session, id)).at(0);
    return head ? this.complete(session, head) : null;
  }

  async get(session: Session, id: string): Promise<StoredGrid> {
    const grid = await this.find(session, id);
    if (!grid) throw noSuchGrid(id);
    return grid;
  }

  /** The grid, which nobody else can change until the transaction ends. */
  async lock(transaction: Session, id: string): Promise<StoredGrid> {
    const [key, grid] = await Promise.all([idFault(id) ? null : lockGrid(transaction, id), this.get(transaction, id)]);
    // It was deleted and made again while this waited for the old one's lock.
    return grid.key === key ? grid : this.lock(transaction, id);
  }

  async all(session: Session): Promise<StoredGrid[]> {
    const grids = [];
    for (const head of await readGridHeads(session, null)) grids.push(await this.complete(session, head));
    return grids.filter((grid) => grid !== null);
  }

  /** Without asking the database, so it may be out of date. */
  lastSeen(id: string): StoredGrid | undefined {
    return this.grids.find((grid) => grid.id === id);
  }

  forget(key: number): void {
    this.grids.delete(key);
  }

  clear(): void {
    this.grids.clear();
  }

  /** Null if the grid has just been deleted. */
  private async complete(session: Session, head: GridHead): Promise<StoredGrid | null> {
    const cached = this.grids.get(head.key);
    // A database restored from a backup gives keys out again.
    const known = cached?.createdAt === head.createdAt ? cached : undefined;
    if (known?.setupId === head.setupId) return { ...known, ...head };
    try {
      const setups = new Setups(head.setupId, await readRevisionHeads(session, head.key, head.setupId), known?.setups);
      const sensorCounts = await readSensorCounts(session, head.key);
      const setup = await setups.get(session, head.setupId);
      const { network, sensors } = setup;
      const grid = { ...head, network, sensors, setup, revisions: setups.revisions, sensorCounts, setups };
      this.grids.set(head.key, grid);
      return grid;
    } catch (error) {
      if (error instanceof GridGone) return null;
      throw error;
    }
  }
}
