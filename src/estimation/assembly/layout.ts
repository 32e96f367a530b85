import { NO_FLOATS, NO_INTS } from "../../numeric/assembly/arrays";

export const ROW_WIDTH = 6;

export let busCount = 0;
export let branchCount = 0;
export let fromBus = NO_INTS;
export let toBus = NO_INTS;
export let entry = NO_INTS;
export let place = NO_INTS;
export let busShunt = NO_FLOATS;
export let turns = NO_FLOATS;
export let tapDraw = NO_FLOATS;
export let admittance = NO_FLOATS;

export let start = NO_INTS;
export let coefficient = NO_FLOATS;
export let perRow = NO_FLOATS;
export let perUnknown = NO_FLOATS;

export let siteInverse = NO_FLOATS;
export let busCoupling = NO_FLOATS;
export let branchCoupling = NO_FLOATS;
