/** The program failed, or a server or database that it needs. */
export const FAILED = 1;

/** The command line, a setting or a file is at fault. */
export const WRONG_INPUT = 2;

/** The command ran, and found something wrong with the grid or its readings. */
export const FOUND_FAULTS = 3;
