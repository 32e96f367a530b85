import { join } from "node:path";

const folder = process.env.GRIDTRUTH_PUBLIC_DATA;

/** For `describe.skipIf`: tests on public data are reported as skipped without it. */
export const withoutPublicData = !folder;

export const publicDataPath = (...parts: string[]) => join(folder ?? "", ...parts);
