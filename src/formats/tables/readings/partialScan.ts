/** The table says that there is no value, as against NaN, where it says nothing. No reading is infinite. */
export const NO_VALUE = Infinity;

/** What a table's rows have said so far of one instant. */
export interface PartialScan {
  readonly time: number;
  readonly values: Float64Array;
  /** Null until a row gives them. */
  openBranches: readonly number[] | null;
  suspect?: Set<number>;
}
