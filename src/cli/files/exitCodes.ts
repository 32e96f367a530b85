/** The exit code of a command that ran, and found something wrong with the grid or its readings. */
export const FOUND_FAULTS = 3;
