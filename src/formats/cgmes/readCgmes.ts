import type { Member } from "../archive/unpack.ts";
import { GridBuilder } from "../GridBuilder.ts";
import { LineFaults } from "../LineFaults.ts";
import type { ModelFile } from "../modelFile.ts";
import { checkProfiles } from "./checkProfiles.ts";
import { LINES, SHUNTS, SWITCHES } from "./classes.ts";
import { BASE_MVA, Conversion } from "./Conversion.ts";
import { loadModel } from "./cim/loadModel.ts";
import { readLine, readSwitch } from "./equipment/readBranches.ts";
import { readInjectors } from "./equipment/readInjectors.ts";
import { readMeasurements } from "./measurements/readMeasurements.ts";
import { readNodes } from "./equipment/readNodes.ts";
import { readShunt } from "./equipment/readShunt.ts";
import { readTransformer } from "./equipment/readTransformer.ts";
import { reconcileWithSv } from "./solvedState/reconcileWithSv.ts";

/** Reads the XML files of a CGMES 2.4.15 or 3.0 model. `name` is what messages call them all. */
export async function readCgmes(members: readonly Member[], name: string): Promise<ModelFile> {
  const faults = new LineFaults();
  const grid = new GridBuilder(BASE_MVA);
  const model = await loadModel(members, faults, (place, message) => grid.warn(place, message));
  const conversion = new Conversion(model, grid, faults);
  return faults.require(() => {
    checkProfiles(conversion, name);
    readNodes(conversion);
    conversion.each(LINES, readLine);
    conversion.each(["PowerTransformer"], readTransformer);
    conversion.each(SWITCHES, readSwitch);
    conversion.each(SHUNTS, readShunt);
    readInjectors(conversion);
    if (!faults.any) reconcileWithSv(conversion);
    const measurements = faults.any ? null : readMeasurements(conversion);
    conversion.warnOfRemarks();
    return { grid: grid.finish({ file: model.headers[0].name, line: 1 }, faults), measurements };
  });
}
