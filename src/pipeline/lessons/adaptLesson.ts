import { isDeepStrictEqual } from "node:util";
import type { Branch } from "../../grid/grid.ts";
import { type Changed, forget } from "../../learning/forget.ts";
import type { Lesson } from "../../learning/lesson.ts";
import type { Setup } from "../../store/storedGrid.ts";

/** A lesson that was learned under one setup, less what it says of the sensors and equipment that differ in another. */
export function adaptLesson(lesson: Lesson, learnedWith: Setup, setup: Setup): Lesson {
  const changed = changesBetween(learnedWith, setup);
  const isSame = changed.sensors.length + changed.branches.length + changed.buses.length === 0;
  return isSame ? lesson : forget(lesson, setup.network, setup.sensors, changed);
}

function changesBetween(one: Setup, other: Setup): Required<Changed> {
  const ignored = new Set(other.ignoredSensors);
  for (const sensor of one.ignoredSensors) ignored.delete(sensor);
  const sensors = differing(one.sensors, other.sensors, ({ scale, stdDev }) => [scale, stdDev]);
  return {
    sensors: [...new Set([...sensors, ...ignored])],
    branches: differing(one.network.branches, other.network.branches, physicsOf),
    buses: differing(one.network.buses, other.network.buses, ({ shunt }) => shunt),
  };
}

function physicsOf({ from, to, r, x, fromShunt, toShunt, tap, shift, removed }: Branch): unknown {
  return [from, to, r, x, fromShunt, toShunt, tap, shift, removed];
}

/** The places that both lists have, and at which they differ in what matters. */
export function differing<Item>(
  one: readonly Item[],
  other: readonly Item[],
  matter: (item: Item) => unknown,
): number[] {
  if (one === other) return [];
  return other.flatMap((item, at) =>
    at < one.length && !isDeepStrictEqual(matter(one[at]), matter(item)) ? [at] : [],
  );
}
