import type { BranchParameters } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { MOST_STEPS, type TapEntry } from "../branchModel.ts";
import type { Element } from "./Element.ts";
import type { Net } from "./Net.ts";

const CHARACTERISTICS = "trafo_characteristic_table";

/** Each way from neutral, where the file gives no range. */
const USUAL_STEPS = 16;

/** What a tap changer does to its winding's rated voltage. */
export interface Tap {
  readonly factor: number;
  readonly radians: number;
}

/** Its functions take a position, and without one the file's. */
export interface Changer extends Omit<TapEntry, "at"> {
  readonly side: string;
  readonly at: (position: number | undefined) => Tap;
  /** The row that holds the transformer's impedances. */
  readonly row: (position: number | undefined) => Element;
}

/** The changer whose columns start with `prefix`. Undefined if there is none, or if pandapower ignores it. */
export function readTapChanger(
  trafo: Element,
  prefix: string,
  sides: readonly string[],
  net: Net,
): Changer | undefined {
  if (prefix === "tap" && trafo.flag("tap_dependency_table", false)) return tabulatedChanger(trafo, net);
  const column = (name: string): number => trafo.number(`${prefix}_${name}`, NaN);
  const side = trafo.text(`${prefix}_side`) ?? "";
  const [position, neutral] = [column("pos"), column("neutral")];
  const [step, angle] = [(column("step_percent") || 0) / 100, (column("step_degree") || 0) / DEGREES_PER_RADIAN];
  const before3 = trafo.flag(`${prefix}_phase_shifter`, false) ? "Ideal" : "Ratio";
  const type = trafo.hasColumn(`${prefix}_changer_type`) ? trafo.text(`${prefix}_changer_type`) : before3;
  if (Number.isNaN(position) || (step === 0 && angle === 0)) return undefined;

  const lacking = [
    ...(sides.includes(side) ? [] : [`${prefix}_side`]),
    ...(Number.isNaN(neutral) ? [`${prefix}_neutral`] : []),
    ...(type === "Ideal" || type === "Ratio" || type === "Symmetrical" ? [] : ["type of changer"]),
  ].join(" or ");
  if (lacking !== "") {
    const message = `${trafo.label} has a tap position but no ${lacking}; as in pandapower, it has no effect.`;
    if (position !== neutral) net.grid.warn(trafo.line, message);
    return undefined;
  }
  if (type === "Ideal" && angle !== 0 && step !== 0) {
    if (position === neutral) return undefined;
    throw trafo.fault("is an ideal phase shifter with a step in both degrees and percent");
  }
  if (type !== "Ideal" && step === 0) return undefined;

  const turn = (steps: number): Tap => {
    if (type === "Ideal")
      return { factor: 1, radians: angle === 0 ? 2 * Math.asin((steps * step) / 2) : steps * angle };
    const [real, imaginary] = [1 + steps * step * Math.cos(angle), steps * step * Math.sin(angle)];
    return { factor: Math.hypot(real, imaginary), radians: Math.atan2(imaginary, real) };
  };
  const atStar = isAtStar(trafo);
  if (atStar && position !== neutral && Number.isNaN(column("step_degree"))) {
    const theirs = net.file.isOlderThan(3, 0) ? "turns such a tap the wrong way" : "ignores such a tap";
    const cause = `${trafo.label} has a tap at its star point and no tap_step_degree, which is taken as 0`;
    net.grid.warn(trafo.line, `${cause}; pandapower ${theirs}, so its voltages differ.`);
  }
  const at = (moved: number = position): Tap => {
    if (!atStar) return turn(moved - neutral);
    // Version 2 counts a star point's steps backwards, which only comes near to the inverse ratio.
    return net.file.isOlderThan(3, 0) ? turn(neutral - moved) : inverse(turn(moved - neutral));
  };
  const [lowest, highest] = [column("min"), column("max")];
  const range = Number.isNaN(lowest + highest)
    ? { lowest: neutral - USUAL_STEPS, highest: neutral + USUAL_STEPS }
    : { lowest, highest };
  return { side, position, ...range, at, row: () => trafo };
}

export function tapsOf(changer: Changer | undefined, at: (position: number) => BranchParameters): TapEntry | undefined {
  return changer && { lowest: changer.lowest, highest: changer.highest, position: changer.position, at };
}

/** Its range is the run of steps that the table has about the file's position. */
function tabulatedChanger(trafo: Element, net: Net): Changer {
  const position = trafo.number("tap_pos");
  const row = (moved: number = position): Element => net.characteristic(CHARACTERISTICS, trafo, moved);
  const lastTowards = (direction: number): number => {
    let steps = 0;
    while (steps < MOST_STEPS && net.findCharacteristic(CHARACTERISTICS, trafo, position + direction * (steps + 1)))
      steps++;
    return position + direction * steps;
  };
  const at = (moved: number | undefined): Tap => {
    const step = row(moved);
    const tap = { factor: step.positive("voltage_ratio"), radians: step.number("angle_deg", 0) / DEGREES_PER_RADIAN };
    return isAtStar(trafo) ? inverse(tap) : tap;
  };
  return { side: trafo.text("tap_side") ?? "", position, lowest: lastTowards(-1), highest: lastTowards(1), at, row };
}

function isAtStar(trafo: Element): boolean {
  return trafo.table === "trafo3w" && trafo.flag("tap_at_star_point", false);
}

function inverse({ factor, radians }: Tap): Tap {
  return { factor: 1 / factor, radians: -radians };
}
