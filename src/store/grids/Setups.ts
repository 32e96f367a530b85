import { LRUCache } from "lru-cache";
import { GridtruthError } from "../../grid/errors.ts";
import { padded } from "../../grid/revision/padded.ts";
import { strandedSensors } from "../../grid/revision/strandedSensors.ts";
import { readNetwork } from "../revisions/readNetwork.ts";
import type { Session } from "../session.ts";
import { revisionAt, type RevisionHead, type Setup } from "../storedGrid.ts";
import { copySetup } from "./insertSetup.ts";
import { readSensors, readSetupRow, type SetupRow } from "./readSetup.ts";

/** Enough for a page of ticks that spans a few changes. Most of them share their model or their sensors. */
const SETUPS_KEPT = 8;

interface Loaded {
  readonly row: SetupRow;
  readonly setup: Setup;
}

/** The grid was deleted between two statements that read it. */
export class GridGone extends GridtruthError {
  constructor() {
    super("NOT_FOUND", "The grid has just been deleted.");
  }
}

/**
 * The setups of one grid, as it stood at one time. Their ids are never used twice, so a copy is always true. Setups
 * with the same model, or the same sensors, share one object, by whose identity all that is derived from it is cached.
 */
export class Setups {
  readonly revisions: readonly RevisionHead[];
  private readonly currentId: number;
  private readonly loaded: LRUCache<number, Loaded>;

  constructor(currentId: number, revisions: readonly RevisionHead[], earlier?: Setups) {
    this.currentId = currentId;
    this.revisions = revisions;
    this.loaded = earlier?.loaded ?? new LRUCache({ max: SETUPS_KEPT });
  }

  async get(session: Session, id: number): Promise<Setup> {
    // The one that live scans use is the last to be dropped.
    this.loaded.get(this.currentId);
    const known = this.loaded.get(id);
    if (known) return known.setup;
    const loaded = await this.load(session, id);
    if (!this.loaded.has(id)) this.loaded.set(id, loaded);
    return (this.loaded.get(id) ?? loaded).setup;
  }

  /** Reads each only once, however often it is listed. */
  async getAll(session: Session, ids: readonly number[]): Promise<Setup[]> {
    const found = new Map<number, Setup>();
    const setups = [];
    for (const id of ids) {
      const setup = found.get(id) ?? (await this.get(session, id));
      found.set(id, setup);
      setups.push(setup);
    }
    return setups;
  }

  /** Today's sensors and settings, with the revision for a scan at `time`. The caller holds the grid's lock. */
  async at(transaction: Session, time: number): Promise<Setup> {
    const { id, number } = revisionAt(this.revisions, time);
    const isNewest = number === this.revisions.length;
    return this.get(transaction, isNewest ? this.currentId : await copySetup(transaction, this.currentId, id));
  }

  private async load(session: Session, id: number): Promise<Loaded> {
    const row = await readSetupRow(session, id);
    if (!row) throw new GridGone();
    const { revisionId, settings, usuallyOpen, sensorCount, retiredSensors } = row;
    const network = await this.networkOf(session, revisionId, row.newestRevisionId);
    const sensors =
      this.find(({ sensorsFrom }) => sensorsFrom === row.sensorsFrom)?.sensors ?? (await readSensors(session, id));
    if (sensors.length !== sensorCount) throw new GridGone();
    const stranded = strandedSensors(network, sensors).map(({ sensor }) => sensor);
    const ignoredSensors = [...new Set([...retiredSensors, ...stranded])].sort((a, b) => a - b);
    return {
      row,
      setup: { id, revisionId, settings, network, usuallyOpen, sensors, sensorCount, retiredSensors, ignoredSensors },
    };
  }

  private async networkOf(session: Session, id: number, newestId: number): Promise<Setup["network"]> {
    const known = this.find((row) => row.revisionId === id && row.newestRevisionId === newestId);
    if (known) return known.network;
    const network = await readNetwork(session, id);
    if (!network) throw new GridGone();
    return id === newestId ? network : padded(network, await this.networkOf(session, newestId, newestId));
  }

  private find(matches: (row: SetupRow) => boolean): Setup | undefined {
    return this.loaded.find(({ row }) => matches(row))?.setup;
  }
}
