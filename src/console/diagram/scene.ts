import { attackReach } from "../anomalies/attackReach.ts";
import type { ShownTickFragment } from "../generated/operations.ts";
import type { Network } from "../model/network.ts";
import { type Colouring, type Tints, tintsOf } from "./colouring.ts";
import type { Sheet, Spot } from "./sheet.ts";

export const MARK_NAMES = {
  OVERLOAD: "Overload",
  OVERVOLTAGE: "Voltage too high",
  UNDERVOLTAGE: "Voltage too low",
  FALSE_DATA_INJECTION: "False data",
  BAD_DATA: "Bad reading",
  TOPOLOGY_ERROR: "Wrong status",
  OPEN: "Open",
  UNOBSERVABLE: "Unobservable",
  DEAD: "Dead",
};

export type SceneMark = keyof typeof MARK_NAMES;
export const SCENE_MARKS = Object.keys(MARK_NAMES) as SceneMark[];
const BRANCH_MARKS: readonly SceneMark[] = ["OVERLOAD", "TOPOLOGY_ERROR", "OPEN"];

/** The positions that have each mark, the worst first. */
type Marked = Readonly<Record<SceneMark, ReadonlySet<number>>>;

/** What one tick puts on a sheet. */
export interface Scene extends Tints {
  readonly estimate: ShownTickFragment["estimate"] | undefined;
  readonly nodes: Marked;
  readonly links: Marked;
  /** How many buses or branches of the sheet have each mark. */
  readonly counts: Readonly<Record<SceneMark, number>>;
  /** The attack is on the grid as a whole, and is one mark around the diagram. */
  readonly wideAttack: boolean;
}

/** Positions of branches for the marks in `BRANCH_MARKS`, and of buses for the others. */
function markedIn(
  { buses, branches, busAt, branchAt }: Network,
  tick: ShownTickFragment | undefined,
): Record<SceneMark, number[]> {
  const { anomalies = [], unobservableBuses = [], estimate } = tick ?? {};
  const among = (positions: Network["busAt"], named: readonly ({ id: string } | null)[]): number[] => [
    ...new Set(named.flatMap((one) => (one && positions.get(one.id)) ?? [])),
  ];
  const violations = (kind: string): NonNullable<typeof estimate>["violations"] =>
    estimate?.violations.filter((one) => one.kind === kind) ?? [];
  const attacked = anomalies.flatMap((one) => ("affected" in one && attackReach(one) === "local" ? one.affected : []));
  // Without an estimate, the model's own statuses are shown.
  const open = estimate?.openBranches.map((id) => ({ id })) ?? branches.filter((one) => !one.closedInModel);
  return {
    OVERLOAD: among(
      branchAt,
      violations("OVERLOAD").map(({ branch }) => branch),
    ),
    OVERVOLTAGE: among(
      busAt,
      violations("OVERVOLTAGE").map(({ bus }) => bus),
    ),
    UNDERVOLTAGE: among(
      busAt,
      violations("UNDERVOLTAGE").map(({ bus }) => bus),
    ),
    FALSE_DATA_INJECTION: among(
      busAt,
      attacked.map(({ bus }) => bus),
    ),
    BAD_DATA: among(
      busAt,
      anomalies.flatMap((one) => ("sensors" in one ? one.sensors.map(({ bus }) => bus) : [])),
    ),
    TOPOLOGY_ERROR: among(
      branchAt,
      anomalies.flatMap((one) => ("branch" in one ? one.branch : [])),
    ),
    OPEN: among(branchAt, open).filter((branch) => !branches[branch].removed),
    UNOBSERVABLE: among(busAt, unobservableBuses),
    DEAD: [...buses.keys()].filter((bus) => estimate?.voltageMagnitudes[bus] === 0),
  };
}

/** A closed substation shows what is wrong inside it. An open switch there is nothing wrong, nor is one dead bay. */
export function sceneOf(sheet: Sheet, tick: ShownTickFragment | undefined, colouring: Colouring): Scene {
  const { network, nodeOfBus, linkOfBranch } = sheet;
  const marked = markedIn(network, tick);
  const dead = new Set(marked.DEAD);
  const eachMark = <Value>(of: (name: SceneMark) => Value): Record<SceneMark, Value> =>
    Object.fromEntries(SCENE_MARKS.map((name) => [name, of(name)])) as Record<SceneMark, Value>;
  const onSheet = (positions: number[]): number[] => positions.filter((at) => at >= 0);

  const links = eachMark((name) =>
    BRANCH_MARKS.includes(name) ? onSheet(marked[name].map((at) => linkOfBranch[at])) : [],
  );
  const nodes = eachMark((name) => {
    if (name === "OPEN") return [];
    const buses = BRANCH_MARKS.includes(name)
      ? marked[name].filter((branch) => linkOfBranch[branch] < 0).map((branch) => network.branches[branch].from)
      : marked[name];
    const found = onSheet(buses.map((bus) => nodeOfBus[bus]));
    return name === "DEAD" ? found.filter((node) => sheet.nodes[node].buses.every((bus) => dead.has(bus))) : found;
  });
  return {
    ...tintsOf(colouring, sheet, tick),
    estimate: tick?.estimate,
    nodes: eachMark((name) => new Set(nodes[name])),
    links: eachMark((name) => new Set(links[name])),
    counts: eachMark((name) => nodes[name].length + links[name].length),
    wideAttack: tick?.anomalies.some((one) => "affected" in one && attackReach(one) === "wide") ?? false,
  };
}

export function marksAt(scene: Scene, { part, at }: Spot): SceneMark[] {
  return SCENE_MARKS.filter((name) => scene[part === "node" ? "nodes" : "links"][name].has(at));
}
