import { DEGREES_PER_RADIAN } from "../../../grid/sensor.ts";
import type { CimModel } from "../cim/CimModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import type { Conversion } from "../Conversion.ts";

/** What a tap changer does at one position: the complex ratio of its winding, and factors on the transformer's values. */
export interface TapStep {
  readonly ratio: number;
  readonly radians: number;
  readonly r: number;
  readonly x: number;
  readonly g: number;
  readonly b: number;
}

export const NEUTRAL: TapStep = { ratio: 1, radians: 0, r: 1, x: 1, g: 1, b: 1 };

export interface Changer {
  readonly object: CimObject;
  readonly lowest: number;
  readonly highest: number;
  readonly position: number;
  readonly at: (position: number) => TapStep;
}

/** `ohms` is the transformer's reactance as its winding sees it. The position is SV's, else SSH's, else the normal one. */
export function readTapChanger(object: CimObject, ohms: number, conversion: Conversion): Changer {
  const { model } = conversion;
  const [lowest, highest] = [object.number("lowStep"), object.number("highStep")].sort((a, b) => a - b);
  const neutral = object.number("neutralStep");
  const position =
    model.solved(object, "SvTapStep", "TapChanger", "position") ??
    object.number("step", object.number("normalStep", neutral));
  if (position < lowest || position > highest) conversion.remark(object, "the tap stands outside lowStep to highStep");

  const table = tableOf(object, model);
  const covers = table.has(Math.floor(position)) && table.has(Math.ceil(position));
  if (covers) {
    const last = (direction: number, end: number): number => {
      let step = Math.round(position);
      while (direction * (end - step) > 0 && table.has(step + direction)) step += direction;
      return step;
    };
    return { object, position, lowest: last(-1, lowest), highest: last(1, highest), at: (step) => lookUp(table, step) };
  }
  if (object.type === "PhaseTapChangerTabular") {
    conversion.remark(
      object,
      "the table lacks the present step, so no angle is shifted, and flows near it may be wrong",
    );
    return { object, position, lowest: position, highest: position, at: () => NEUTRAL };
  }
  if (table.size > 0) conversion.remark(object, "the table lacks the present step, so stepVoltageIncrement is used");
  const at = formulaOf(object, highest - neutral, ohms);
  return { object, position, lowest, highest, at: (step) => at(step - neutral) };
}

/** A table's r, x, g and b are deviations in percent. */
function tableOf(changer: CimObject, model: CimModel): Map<number, TapStep> {
  const link = changer.type === "RatioTapChanger" ? "RatioTapChangerTable" : "PhaseTapChangerTable";
  const points = model.naming(model.follow(changer, link), `${link}Point`, link);
  return new Map(
    points.map((point) => {
      const [r, x, g, b] = ["r", "x", "g", "b"].map((part) => 1 + point.number(part, 0) / 100);
      const radians = point.number("angle", 0) / DEGREES_PER_RADIAN;
      return [point.number("step"), { ratio: point.number("ratio", 1), radians, r, x, g, b }];
    }),
  );
}

function lookUp(table: ReadonlyMap<number, TapStep>, position: number): TapStep {
  const [below = NEUTRAL, above = NEUTRAL] = [table.get(Math.floor(position)), table.get(Math.ceil(position))];
  const mix = (part: keyof TapStep): number =>
    below[part] + (position - Math.floor(position)) * (above[part] - below[part]);
  return { ratio: mix("ratio"), radians: mix("radians"), r: mix("r"), x: mix("x"), g: mix("g"), b: mix("b") };
}

/**
 * By steps n from neutral, with u the voltage added by a step. These are ENTSO-E's formulas for phase shifters:
 *
 *     ratio changer   1 + n u
 *     linear          α = n δ
 *     symmetrical     α = 2 atan(n u / 2)
 *     asymmetrical    1 + n u e^(jθ), where θ is the winding's connection angle
 *
 * A shifter's reactance grows from the winding's own x at α = 0 to xMax at the last step: with sin²(α/2), or if it is
 * asymmetrical with n². Where xMin differs from the winding's x, the standard has the latter stand.
 */
function formulaOf(changer: CimObject, mostSteps: number, ohms: number): (steps: number) => TapStep {
  if (changer.type === "RatioTapChanger") {
    const step = changer.number("stepVoltageIncrement") / 100;
    return (steps) => ({ ...NEUTRAL, ratio: 1 + steps * step });
  }
  const most = changer.number("xMax", 0) / ohms;
  const reactance = (share: number): number =>
    most > 1 && Number.isFinite(most * share) ? 1 + (most - 1) * share ** 2 : 1;

  if (changer.type === "PhaseTapChangerAsymmetrical") {
    const step = changer.number("voltageStepIncrement") / 100;
    const angle = changer.number("windingConnectionAngle") / DEGREES_PER_RADIAN;
    return (steps) => {
      const [real, imaginary] = [1 + steps * step * Math.cos(angle), steps * step * Math.sin(angle)];
      return {
        ...NEUTRAL,
        ratio: Math.hypot(real, imaginary),
        radians: Math.atan2(imaginary, real),
        x: reactance(steps / mostSteps),
      };
    };
  }
  const isLinear = changer.type === "PhaseTapChangerLinear";
  const step = isLinear
    ? changer.number("stepPhaseShiftIncrement") / DEGREES_PER_RADIAN
    : changer.number("voltageStepIncrement") / 100;
  const angleAt = (steps: number): number => (isLinear ? steps * step : 2 * Math.atan((steps * step) / 2));
  return (steps) => {
    const radians = angleAt(steps);
    return { ...NEUTRAL, radians, x: reactance(Math.sin(radians / 2) / Math.sin(angleAt(mostSteps) / 2)) };
  };
}
