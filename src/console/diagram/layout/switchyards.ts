import { equipmentAt } from "../equipment.ts";
import type { Sheet } from "../sheet.ts";

/** A node with this many links is taken for a busbar. Three meet where a bay chooses between two busbars. */
const BUSBAR_LINKS = 4;

/** A link as one of its nodes sees it. */
export interface Arm {
  readonly link: number;
  readonly far: number;
  readonly isSwitch: boolean;
}

/** The nodes of a substation that switches join: one voltage level, as a rule. */
export interface Switchyard {
  readonly nodes: readonly number[];
  readonly busbars: readonly number[];
  /** The groups of other nodes that remain when the busbars are taken away. */
  readonly bays: readonly (readonly number[])[];
  /** How many transformers lie between it and the highest voltage. */
  readonly tier: number;
}

export function armsOf({ nodes, links, network }: Sheet): Arm[][] {
  const arms = nodes.map((): Arm[] => []);
  links.forEach(({ branch, from, to }, link) => {
    const isSwitch = network.branches[branch].kind === "SWITCH" && nodes[from].role === nodes[to].role;
    arms[from].push({ link, far: to, isSwitch });
    arms[to].push({ link, far: from, isSwitch });
  });
  return arms;
}

/** The groups of these nodes that switches join, without leaving them. */
function groupsAmong(nodes: readonly number[], arms: readonly Arm[][]): number[][] {
  const left = new Set(nodes);
  const groups: number[][] = [];
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const node of group)
      for (const { far, isSwitch } of arms[node]) if (isSwitch && left.delete(far)) group.push(far);
    groups.push(group);
  }
  return groups;
}

/** The model does not say which nodes are busbars. Where none has many links, it is the busiest, nearest the middle. */
function busbarsAmong(group: readonly number[], arms: readonly Arm[][], linksAt: (node: number) => number): number[] {
  const certain = group.filter((node) => arms[node].length >= BUSBAR_LINKS);
  if (certain.length > 0) return certain;
  const largestBay = (node: number): number =>
    Math.max(
      0,
      ...groupsAmong(
        group.filter((other) => other !== node),
        arms,
      ).map(({ length }) => length),
    );
  const most = Math.max(...group.map(linksAt));
  const candidates = group.filter((node) => linksAt(node) === most);
  const sizes = candidates.map(largestBay);
  return [candidates[sizes.indexOf(Math.min(...sizes))]];
}

/** An open substation's switchyards, each after the one that feeds it from above. */
export function switchyardsOf(sheet: Sheet, arms: readonly Arm[][]): Switchyard[] {
  const { nodes } = sheet;
  const inside = [...nodes.keys()].filter((node) => nodes[node].role !== "exit");
  const groups = groupsAmong(inside, arms).sort((a, b) => nodes[b[0]].kv - nodes[a[0]].kv || b.length - a.length);
  const groupOf = new Map(groups.flatMap((group) => group.map((node) => [node, group])));

  const tiers = new Map<number[], number>();
  for (const top of groups) {
    if (tiers.has(top)) continue;
    const reached = [top];
    tiers.set(top, 0);
    for (const group of reached) {
      for (const { far } of group.flatMap((node) => arms[node])) {
        const next = groupOf.get(far);
        if (!next || tiers.has(next)) continue;
        tiers.set(next, (tiers.get(group) ?? 0) + 1);
        reached.push(next);
      }
    }
  }

  return Array.from(tiers, ([group, tier]) => {
    const busbars = busbarsAmong(group, arms, (node) => arms[node].length + equipmentAt(sheet, node).length);
    return {
      nodes: group,
      busbars,
      bays: groupsAmong(
        group.filter((node) => !busbars.includes(node)),
        arms,
      ),
      tier,
    };
  });
}
