/** By the ids that the grid knows them by. */
export interface EquipmentChanges {
  readonly added: readonly string[];
  readonly addedNames: readonly (string | null)[];
  readonly removed: readonly string[];
  readonly changed: readonly string[];
}

/** How a revision differs from the one before. */
export interface ModelChanges {
  readonly buses: EquipmentChanges;
  readonly branches: EquipmentChanges;
  readonly shunts: EquipmentChanges;
  /** Equipment whose id in the grid is not the one that the new file gives it. */
  readonly renamed: readonly { readonly kind: "BRANCH"; readonly inFile: string; readonly id: string }[];
  /** Sensors in service that the revision leaves with nothing to measure. Their readings are ignored. */
  readonly strandedSensors: readonly { readonly id: string; readonly reason: string }[];
  readonly warnings: readonly string[];
  /** All of it in a sentence or two. */
  readonly summary: string;
}
