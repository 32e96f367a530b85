import { describeBranch, type Grid } from "../../grid/grid.ts";
import type { RobustPosterior } from "../fit/fitWithOutliers.ts";
import type { Study } from "../study.ts";
import type { BranchParameter, ModelError } from "../lesson.ts";
import { PARAMETERS } from "../model/equations.ts";
import { thinned } from "./sensorFault.ts";

/** For each of the `PARAMETERS`, four times its ordinary error. A smaller deviation is corrected and not listed. */
const WORTH_LISTING = [0.32, 0.08, 0.2, 0.004];

/** The outliers among the branches' parameters, worst first. `deviations` are the posterior's, within their bounds. */
export function modelErrors(
  { channels: { grid }, unknowns, round }: Study,
  { outliers, variance }: RobustPosterior,
  deviations: Float64Array,
): ModelError[] {
  const { time, previous } = round;
  const excess = (at: number): number => Math.abs(deviations[at]) / WORTH_LISTING[at % PARAMETERS.length];
  return [...outliers]
    .map((unknown) => unknown - unknowns.firstDeviation)
    .filter((at) => at >= 0 && excess(at) > 1 && !grid.branches[Math.floor(at / PARAMETERS.length)].removed)
    .sort((a, b) => excess(b) - excess(a))
    .map((at) => {
      const [branch, parameter] = [Math.floor(at / PARAMETERS.length), PARAMETERS[at % PARAMETERS.length]];
      const [factor, stdDev] = [1 + deviations[at], Math.sqrt(variance[unknowns.firstDeviation + at])];
      const before = previous?.modelErrors.find((error) => error.branch === branch && error.parameter === parameter);
      const evidence = thinned([...(before?.evidence ?? []), { time, factor, stdDev }]);
      const message = describe(grid, branch, parameter, factor, stdDev);
      return { branch, parameter, factor, stdDev, since: before?.since ?? time, message, evidence };
    });
}

function describe(grid: Grid, branch: number, parameter: BranchParameter, factor: number, stdDev: number): string {
  const { r, x, fromShunt, toShunt, tap } = grid.branches[branch];
  const inModel = { RESISTANCE: r, REACTANCE: x, CHARGING: fromShunt.b + toShunt.b, RATIO: tap }[parameter];
  const digits = parameter === "RATIO" ? 3 : 2;
  const [should, is] = [factor * inModel, inModel].map((value) => Number(value.toPrecision(digits + 1)));
  return (
    `${describeBranch(grid, branch)} has ${factor.toFixed(digits)} ± ${stdDev.toFixed(digits)} times the model's ` +
    `${parameter.toLowerCase()}: ${should} pu, not ${is}. ` +
    `Check its data${parameter === "RATIO" ? " and the report of its tap" : ""}, and revise the model.`
  );
}
