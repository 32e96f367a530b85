import type { Highs, ModelData } from "highs";
import type { Circuit } from "../circuit.ts";
import { branchOffset } from "../model/network.ts";
import { ROW_WIDTH } from "../model/circuitKernel.ts";
import type { Rows } from "../model/rows.ts";

export const HIGHS_METHODS = ["ipm", "simplex"] as const;
export type HighsMethod = (typeof HIGHS_METHODS)[number];

export interface HighsSolution {
  readonly converged: boolean;
  readonly iterations: number;
  readonly objective: number;
  readonly state: Float64Array;
}

const OPTIONS = {
  output_flag: false,
  run_crossover: "choose",
  // The search for dependent equations finds none here, and takes minutes on a thousand buses.
  presolve_rule_off: 1 << 10,
  time_limit: 300,
};

let loading: Promise<Highs> | undefined;

/** The WebAssembly module is loaded on first use, since most servers never need it. */
export function loadHighs(): Promise<Highs> {
  loading ??= import("highs").then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
  return loading;
}

/** Solves the program in the circuit's rows with HiGHS. Rows without a weight make it quadratic, which suits only a few buses. */
export function solveOnHighs(highs: Highs, { rows }: Circuit, method: HighsMethod | "choose"): HighsSolution {
  let model: ReturnType<Highs["createModel"]> | undefined;
  try {
    model = highs.createModel(modelOf(rows, highs.infinity));
    model.options.set({ ...OPTIONS, solver: method });
    model.run();
    return {
      converged: model.getModelStatus() === highs.constants.modelStatus.optimal,
      iterations: Number(model.info.get(method === "ipm" ? "ipm_iteration_count" : "simplex_iteration_count")),
      objective: model.getObjectiveValue(),
      state: Float64Array.from(model.getSolution().colValue.slice(0, rows.wiring.network.stateSize)),
    };
  } catch (error) {
    if (!(error instanceof Error && error.name === "HighsError")) throw error;
    return { converged: false, iterations: 0, objective: NaN, state: new Float64Array() };
  } finally {
    model?.dispose();
  }
}

/** The columns are the state and then p and q for each row: a·x − p + q = target. The current law follows. */
function modelOf(rows: Rows, infinity: number): ModelData {
  const { busCount, stateSize } = rows.wiring.network;
  const matrix = new RowBuilder();
  for (let site = 0; site + 1 < rows.start.length; site++) {
    const columns = columnsOf(rows, site);
    for (let row = rows.start[site]; row < rows.start[site + 1]; row++) {
      columns.forEach((column, index) => matrix.add(column, rows.coefficient[ROW_WIDTH * row + index]));
      matrix.add(stateSize + 2 * row, -1);
      matrix.add(stateSize + 2 * row + 1, 1);
      matrix.endRow();
    }
  }
  for (let bus = 0; bus < busCount; bus++) addCurrentLaw(matrix, rows, bus);

  const numCols = stateSize + 2 * rows.count;
  const numRows = rows.count + 2 * busCount;
  const rowOf = (column: number): number => (column - stateSize) >> 1;
  const targets = new Float64Array(numRows);
  targets.set(rows.target.subarray(0, rows.count));
  const curvature = Array.from({ length: numCols }, (_, column) =>
    column >= stateSize && rows.weight[rowOf(column)] === 0 ? rows.curvature[rowOf(column)] : 0,
  );
  const diagonal = new RowBuilder();
  curvature.forEach((value, column) => {
    diagonal.add(column, value);
    diagonal.endRow();
  });
  return {
    numCols,
    numRows,
    colCost: Float64Array.from(curvature, (_, column) => (column < stateSize ? 0 : rows.weight[rowOf(column)])),
    colLower: new Float64Array(numCols).fill(-infinity, 0, stateSize),
    colUpper: new Float64Array(numCols).fill(infinity),
    rowLower: targets,
    rowUpper: targets,
    matrix: { format: "csr", numRows, numCols, ...matrix.arrays() },
    ...(curvature.some((value) => value > 0) && {
      hessian: { format: "triangular", dimension: numCols, ...diagonal.arrays() },
    }),
  };
}

function columnsOf({ wiring: { network } }: Rows, site: number): number[] {
  const branch = site - network.busCount;
  const pairs =
    branch < 0
      ? [4 * site, 4 * site + 2]
      : [4 * network.from[branch], 4 * network.to[branch], branchOffset(network, branch)];
  return pairs.flatMap((first) => [first, first + 1]);
}

function addCurrentLaw(matrix: RowBuilder, { wiring: { network, parameters, admittance } }: Rows, bus: number): void {
  const terms: [column: number, real: number, imaginary: number][] = [
    [4 * bus, parameters.busShunt[2 * bus], parameters.busShunt[2 * bus + 1]],
    [4 * bus + 2, -1, 0],
  ];
  for (const branch of network.branchesAt[bus]) {
    const atFrom = network.from[branch] === bus;
    const y = 8 * branch + (atFrom ? 0 : 4);
    terms.push(
      [4 * network.from[branch], admittance[y], admittance[y + 1]],
      [4 * network.to[branch], admittance[y + 2], admittance[y + 3]],
      [
        branchOffset(network, branch),
        atFrom ? parameters.turns[2 * branch] : -1,
        atFrom ? -parameters.turns[2 * branch + 1] : 0,
      ],
    );
  }
  for (const realPart of [true, false]) {
    for (const [column, real, imaginary] of terms) {
      matrix.add(column, realPart ? real : imaginary);
      matrix.add(column + 1, realPart ? -imaginary : real);
    }
    matrix.endRow();
  }
}

/** Compressed sparse rows, with the entries of one column summed. */
class RowBuilder {
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  add(column: number, value: number): void {
    if (value === 0) return;
    const at = this.indices.indexOf(column, this.starts.at(-1));
    if (at >= 0) {
      this.values[at] += value;
    } else {
      this.indices.push(column);
      this.values.push(value);
    }
  }

  endRow(): void {
    this.starts.push(this.indices.length);
  }

  arrays(): { starts: Int32Array; indices: Int32Array; values: Float64Array } {
    return {
      starts: Int32Array.from(this.starts),
      indices: Int32Array.from(this.indices),
      values: Float64Array.from(this.values),
    };
  }
}
