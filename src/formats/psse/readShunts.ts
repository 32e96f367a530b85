import type { Admittance } from "../../grid/grid.ts";
import { MOST_STEPS } from "../branchModel.ts";
import { LineFault } from "../LineFaults.ts";
import type { RawCase } from "./RawCase.ts";
import type { RawLine } from "./RawLine.ts";
import type { RawRecord } from "./readSections.ts";

/** In Mvar. BINIT is printed to two decimals, so a sum of steps may miss it by this much. */
const ROUNDING = 0.02;

/** The MODSW of a shunt that is adjusted smoothly, as a static var compensator is. */
const CONTINUOUS = 2;

export function readFixedShunt([record]: RawRecord, raw: RawCase): void {
  const [number, id] = [record.busNumber(0, "I"), record.identifier(1)];
  raw.grid.addShunt(record.line, {
    id: `${number}_${id}`,
    bus: raw.place(record, number, { type: "F", id }),
    sections: [admittanceAt(record, 3, raw)],
    steps: record.inService(2, "STATUS") ? 1 : 0,
  });
}

/** GL and BL. */
export function admittanceAt(record: RawLine, field: number, { file }: RawCase): Admittance {
  return { g: record.number(field, "GL", 0) / file.baseMva, b: record.number(field + 1, "BL", 0) / file.baseMva };
}

/** Reactors and capacitors are switched in from zero in opposite directions, so each kind is a shunt of its own. */
export function readSwitchedShunt([record]: RawRecord, raw: RawCase): void {
  const { revision, baseMva } = raw.file;
  const hasId = revision >= 35;
  const [number, id] = [record.busNumber(0, "I"), hasId ? record.identifier(1) : "1"];
  const bus = raw.place(record, number, { type: "S", id });
  const initialField = hasId ? 11 : revision >= 32 ? 9 : 7;
  const inService = revision < 32 || record.inService(hasId ? 4 : 3, "STAT");
  const initial = inService ? record.number(initialField, "BINIT", 0) : 0;
  if (raw.file.revisionIsGuessed && record.fields.length % 2 === 1) {
    throw new LineFault(
      record.line,
      "the switched shunt is not laid out as in revision 30. Save the case as 30 to 35.",
    );
  }
  const blocks = stepsOfBlocks(record, initialField + 1, hasId);

  for (const [kind, sign] of [
    ["reactors", -1],
    ["capacitors", 1],
  ] as const) {
    const sizes = blocks.map((mvar) => sign * mvar).filter((mvar) => mvar > 0);
    const { mvars, steps } = switchedIn(sizes, Math.max(0, sign * initial));
    const sections = mvars.map((mvar) => ({ g: 0, b: (sign * mvar) / baseMva }));
    raw.grid.addShunt(record.line, { id: `${number}_${id}_${kind}`, bus, sections, steps });
  }
  if (inService && record.optional(hasId ? 2 : 1) === CONTINUOUS) {
    raw.grid.warn(record.line, `the switched shunt at bus ${number} is continuous, but is taken to move in steps.`);
  }
}

/** The Mvar of each step. From revision 35, each block starts with a status. */
function stepsOfBlocks(record: RawLine, first: number, hasStatus: boolean): number[] {
  const width = hasStatus ? 3 : 2;
  const steps: number[] = [];
  for (let field = first; field < record.fields.length; field += width) {
    const [count, mvar] = [record.optional(field + width - 2), record.optional(field + width - 1)];
    if (!(count >= 1 && steps.length + count < MOST_STEPS && Number.isFinite(mvar))) break;
    if (!hasStatus || record.optional(field) !== 0) steps.push(...Array<number>(Math.floor(count)).fill(mvar));
  }
  return steps;
}

/** How many steps make `total`, which always stands: between two steps, or as one more step beyond the last. */
function switchedIn(sizes: readonly number[], total: number): { mvars: readonly number[]; steps: number } {
  if (total === 0) return { mvars: sizes, steps: 0 };
  let left = total;
  for (const [step, size] of sizes.entries()) {
    if (Math.abs(left - size) <= ROUNDING) return { mvars: sizes.with(step, left), steps: step + 1 };
    if (left < size) return { mvars: sizes, steps: step + left / size };
    left -= size;
  }
  return { mvars: [...sizes, left], steps: sizes.length + 1 };
}
