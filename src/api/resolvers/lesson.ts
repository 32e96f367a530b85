import type { GraphQLResolveInfo } from "graphql";
import type { Lesson as Learned } from "../../learning/lesson.ts";
import { lessonInForce } from "../../pipeline/lessons/lessonInForce.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { positionsNamed } from "../arguments.ts";
import type { Context } from "../context.ts";
import type {
  GridResolvers,
  LearnedFactor,
  LessonResolvers,
  ModelErrorResolvers,
  SensorFaultResolvers,
} from "../generated/schemaTypes.ts";
import { sizeOf } from "../guards/gridSize.ts";
import { bounded, orNull } from "../answers/numbers.ts";

async function listed<List extends "sensorFaults" | "modelErrors">(
  list: List,
  grid: StoredGrid,
  { gridtruth, budget }: Context,
  info: GraphQLResolveInfo,
): Promise<(Learned[List][number] & { grid: StoredGrid })[]> {
  const found: readonly Learned[List][number][] = (await lessonInForce(gridtruth.services, grid))?.[list] ?? [];
  budget.spendOn(info, sizeOf(grid), found.length);
  return found.map((one) => ({ ...one, grid }));
}

/** The fields of a grid that show what history has taught. */
export const learnedFields: GridResolvers = {
  sensorFaults: (grid, _, context, info) => listed("sensorFaults", grid, context, info),
  modelErrors: (grid, _, context, info) => listed("modelErrors", grid, context, info),
  async lesson(grid, _, { gridtruth }) {
    const lesson = await lessonInForce(gridtruth.services, grid);
    return lesson && { ...lesson, grid };
  },
};

export const SensorFault: SensorFaultResolvers = {
  sensor: ({ grid, sensor }) => ({ grid, position: sensor }),
  severity: ({ severity }) => bounded(severity),
  evidence: ({ evidence }) =>
    evidence.map(({ time, reading, expected }) => ({ time, reading: orNull(reading), expected: orNull(expected) })),
};

export const ModelError: ModelErrorResolvers = {
  branch: ({ grid, branch }) => ({ grid, position: branch }),
};

// What was added after the lesson lies beyond the end of its arrays, and is taken as given.
export const Lesson: LessonResolvers = {
  sensors: ({ grid, corrections: { sensors } }, { ids }) =>
    positionsNamed(grid, "sensor", ids).map((position) => ({
      sensor: { grid, position },
      gain: sensors.gain.at(position) ?? 1,
      offset: sensors.offset.at(position) ?? 0,
      stdDev: orNull(sensors.stdDev.at(position)) ?? grid.sensors[position].stdDev,
    })),

  branches: ({ grid, corrections: { branches } }, { ids }) =>
    positionsNamed(grid, "branch", ids).map((position) => {
      const factorOf = (name: "resistance" | "reactance" | "charging" | "ratio"): LearnedFactor => ({
        factor: branches[name].at(position) ?? 1,
        stdDev: orNull(branches[`${name}StdDev`].at(position)),
      });
      return {
        branch: { grid, position },
        resistance: factorOf("resistance"),
        reactance: factorOf("reactance"),
        charging: factorOf("charging"),
        ratio: factorOf("ratio"),
      };
    }),
};
