import type { Sheet } from "../sheet.ts";
import { boundsOf, type Drawing, type Outlet, type Point, type Route } from "./drawing.ts";
import { type Arm, armsOf, type Switchyard, switchyardsOf } from "./switchyards.ts";

// In the drawing's units, of which a usual link has about 1.
const COLUMN = 1.7;
const ROW = 0.62;
const BUSBAR_GAP = 0.42;
const EXIT_LENGTH = 0.9;
/** Between two tiers there is room for a transformer's symbol, and then for the links that cross to other columns. */
const SYMBOL_LENGTH = 0.8;
const CROSSING_GAP = 0.16;
const OVERHANG = 0.55;
/** Between links that would otherwise lie on each other. */
const LANE = 0.42;

/** A drawing is stretched towards the shape of a screen, which makes room for labels. */
const ASPECT = 2.2;
const MOST_STRETCH = 2;

/** Up or down from the busbars. */
type Side = -1 | 1;

/** Where a link, or with `link` null the equipment, leaves a node: at the end of a column of its own. */
interface Port {
  readonly node: number;
  readonly link: number | null;
  readonly side: Side;
  x: number;
}

/**
 * A substation's single-line diagram. Each switchyard has its busbars across and its bays up and down from them, and
 * the yards stand in tiers from the highest voltage down, with the transformers between.
 */
export function layOutSubstation(sheet: Sheet): Drawing {
  const drawing = new SubstationLayout(sheet).drawing();
  const { width, height } = boundsOf(drawing);
  const shortfall = width > 0 && height > 0 ? (ASPECT * height) / width : 1;
  return stretched(
    drawing,
    [shortfall, 1 / shortfall].map((factor) => Math.min(Math.max(factor, 1), MOST_STRETCH)),
  );
}

function stretched({ sheet, x, y, halfWidths, outlets, routes }: Drawing, [across, down]: number[]): Drawing {
  const moved = (point: Point): Point => [point[0] * across, point[1] * down];
  return {
    sheet,
    x: x.map((value) => value * across),
    y: y.map((value) => value * down),
    halfWidths: halfWidths.map((value) => value * across),
    outlets: outlets.map((outlet) => ({ ...outlet, point: moved(outlet.point) })),
    routes: routes.map((route) => (typeof route === "number" ? route : { ...route, points: route.points.map(moved) })),
  };
}

class SubstationLayout {
  private readonly sheet: Sheet;
  private readonly arms: Arm[][];
  private readonly yardOf = new Map<number, Switchyard>();
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly halfWidths: Float64Array;
  private readonly ports: Port[] = [];
  /** For each tier, the height at which its links to the next begin. */
  private readonly floors: number[] = [];
  private readonly crossings: { tier: number; left: number; right: number; lane: number }[] = [];

  constructor(sheet: Sheet) {
    [this.sheet, this.arms] = [sheet, armsOf(sheet)];
    [this.x, this.y, this.halfWidths] = [0, 1, 2].map(() => new Float64Array(sheet.nodes.length));
    const yards = switchyardsOf(sheet, this.arms);
    for (const yard of yards) for (const node of yard.nodes) this.yardOf.set(node, yard);
    for (const yard of yards) this.placeYard(yard);
    for (let tier = 0; yards.some((yard) => yard.tier === tier); tier++) {
      this.placeTier(yards.filter((yard) => yard.tier === tier));
    }
  }

  drawing(): Drawing {
    const { sheet, x, y, halfWidths } = this;
    const outlets = sheet.nodes.map((_, node): Outlet => {
      const port = this.portOf(node, null);
      const isInLine = port && (halfWidths[node] > 0 || this.arms[node].length <= 1);
      return { point: [isInLine ? port.x : x[node], y[node]], angle: isInLine ? (port.side * Math.PI) / 2 : 0 };
    });
    return { sheet, x, y, halfWidths, outlets, routes: sheet.links.map((_, link) => this.routeOf(link)) };
  }

  private portOf(node: number, link: number | null): Port | undefined {
    return this.ports.find((port) => port.node === node && port.link === link);
  }

  /** Transformers point towards their other winding. Lines leave the top tier upwards, and all else goes down. */
  private sideOf({ tier }: Switchyard, leaving: readonly Arm[]): Side {
    const farTier = leaving.map(({ far }) => this.yardOf.get(far)?.tier).find((one) => one !== undefined);
    if (farTier !== undefined) return farTier < tier ? -1 : 1;
    return tier === 0 && leaving.length > 0 ? -1 : 1;
  }

  private hasEquipment(node: number): boolean {
    const { appliances, shunts } = this.sheet.network.buses[this.sheet.nodes[node].buses[0]];
    return appliances.length + shunts.length > 0;
  }

  /** Where the windings of a three-winding transformer meet, which is a bus in the model and no busbar. */
  private isStarPoint(node: number): boolean {
    const { links, network } = this.sheet;
    const kinds = this.arms[node].map(({ link }) => network.branches[links[link].branch].kind);
    return kinds.length === 3 && kinds.every((kind) => kind === "TRANSFORMER") && !this.hasEquipment(node);
  }

  /** Places a yard about its own first busbar, with its first column at 0. */
  private placeYard(yard: Switchyard): void {
    const { x, y, arms } = this;
    const { busbars, bays } = yard;
    const next = { [-1]: 0, 1: 0 };
    /** A link that crosses a busbar on its way has its column to itself, on both sides. */
    const addPort = (node: number, link: number | null, side: Side, crosses = busbars.length > 1): number => {
      const column = crosses ? Math.max(next[-1], next[1]) : next[side];
      next[side] = column + 1;
      if (crosses) next[-1] = next[1] = column + 1;
      const port = { node, link, side, x: column * COLUMN };
      this.ports.push(port);
      return port.x;
    };

    const placeBay = (bay: readonly number[]): void => {
      const leaving = (node: number): Arm[] => arms[node].filter(({ isSwitch }) => !isSwitch);
      const side = this.sideOf(yard, bay.flatMap(leaving));
      const roots = bay.filter((node) => arms[node].some(({ far, isSwitch }) => isSwitch && busbars.includes(far)));
      const children = new Map(roots.map((node): [number, number[]] => [node, []]));
      for (const [node, own] of children) {
        for (const { far } of arms[node].filter((arm) => arm.isSwitch && bay.includes(arm.far))) {
          if (children.has(far)) continue;
          own.push(far);
          children.set(far, []);
        }
      }
      const place = (node: number, row: number): number => {
        const columns = [
          ...(children.get(node) ?? []).map((child) => place(child, row + 1)),
          ...leaving(node).map((arm) =>
            this.yardOf.has(arm.far) && this.sideOf(yard, [arm]) !== side
              ? addPort(node, arm.link, side < 0 ? 1 : -1, true)
              : addPort(node, arm.link, side),
          ),
        ];
        if (columns.length === 0) columns.push(addPort(node, null, side));
        y[node] = side * row * ROW + (side > 0 ? (busbars.length - 1) * BUSBAR_GAP : 0);
        return (x[node] = columns[0]);
      };
      for (const root of roots) place(root, 1);
    };

    const left = new Set(bays);
    busbars.forEach((busbar, row) => {
      y[busbar] = row * BUSBAR_GAP;
      for (const arm of arms[busbar]) {
        const bay = [...left].find((nodes) => nodes.includes(arm.far));
        if (!arm.isSwitch) addPort(busbar, arm.link, this.sideOf(yard, [arm]));
        else if (bay && left.delete(bay)) placeBay(bay);
        else if (busbars.indexOf(arm.far) > row) addPort(busbar, arm.link, 1);
      }
      if (this.hasEquipment(busbar)) addPort(busbar, null, 1);
    });
    for (const busbar of busbars) {
      const outlet = this.portOf(busbar, null);
      const taps = [...arms[busbar].map((arm) => this.tapOf(busbar, arm)), ...(outlet ? [outlet.x] : [])];
      const [first, last] = taps.length > 0 ? [Math.min(...taps), Math.max(...taps)] : [0, 0];
      [x[busbar], this.halfWidths[busbar]] = [(first + last) / 2, (last - first) / 2 + OVERHANG];
      if (this.isStarPoint(busbar)) [x[busbar], this.halfWidths[busbar]] = [first, 0];
    }
  }

  /** Where along a busbar a link meets it. A node's links to several busbars lie side by side. */
  private tapOf(busbar: number, { link, far, isSwitch }: Arm): number {
    const port = this.portOf(busbar, link) ?? (isSwitch ? this.portOf(far, link) : undefined);
    if (port) return port.x;
    const busbars = this.yardOf.get(busbar)?.busbars ?? [];
    const together = this.arms[far].filter((arm) => arm.isSwitch && busbars.includes(arm.far));
    return this.x[far] + LANE * (together.findIndex((arm) => arm.link === link) - (together.length - 1) / 2);
  }

  /** Moves each yard of a tier under what feeds it, as far as its neighbour allows, and adds its exits. */
  private placeTier(yards: readonly Switchyard[]): void {
    const { x, y, halfWidths } = this;
    const portsOf = (yard: Switchyard): Port[] => this.ports.filter(({ node }) => this.yardOf.get(node) === yard);
    const farEnd = ({ node, link }: Port): number => this.arms[node].find((arm) => arm.link === link)?.far ?? node;
    const exitOf = (port: Port): number[] => (this.yardOf.has(farEnd(port)) ? [] : [farEnd(port)]);
    const shiftOf = (yard: Switchyard): number => {
      const feeds = portsOf(yard).filter((port) => (this.yardOf.get(farEnd(port))?.tier ?? Infinity) < yard.tier);
      const offsets = feeds.map((port) => (this.portOf(farEnd(port), port.link)?.x ?? 0) - port.x);
      return offsets.sort((a, b) => a - b).at(offsets.length >> 1) ?? 0;
    };

    const ports = yards.flatMap(portsOf);
    const members = [...yards.flatMap(({ nodes }) => nodes), ...ports.flatMap(exitOf)];
    for (const port of ports) {
      const { busbars } = this.yardOf.get(port.node) ?? yards[0];
      const outermost = port.side * Math.max(...[port.node, ...busbars].map((node) => port.side * y[node]));
      for (const exit of exitOf(port)) [x[exit], y[exit]] = [port.x, outermost + port.side * EXIT_LENGTH];
    }

    // Two links in one column would look like one wire.
    const tierAt = (node: number): number => this.yardOf.get(node)?.tier ?? Infinity;
    const { tier } = yards[0];
    const descending = this.ports.filter((port) => tierAt(port.node) < tier && tierAt(farEnd(port)) === tier);
    const isUnderAnother = ({ link, side, x: column }: Port, shift: number): boolean =>
      side < 0 && descending.some((above) => above.link !== link && Math.abs(above.x - column - shift) < LANE / 2);

    let free = -Infinity;
    for (const yard of yards.toSorted((a, b) => shiftOf(a) - shiftOf(b))) {
      const own = portsOf(yard);
      let shift = Math.max(shiftOf(yard), free);
      while (own.some((port) => isUnderAnother(port, shift))) shift += LANE;
      for (const node of [...yard.nodes, ...own.flatMap(exitOf)]) x[node] += shift;
      for (const port of own) port.x += shift;
      free = COLUMN + Math.max(...own.map((port) => port.x), ...yard.nodes.map((node) => x[node] + halfWidths[node]));
    }
    const gap = SYMBOL_LENGTH + CROSSING_GAP * Math.max(descending.length, 2);
    const drop = (this.floors.at(-1) ?? 0) + gap - Math.min(...members.map((node) => y[node]));
    for (const node of members) y[node] += drop;
    this.floors.push(Math.max(...members.map((node) => y[node])));
  }

  private routeOf(link: number): Route {
    const { from, to } = this.sheet.links[link];
    const height = (node: number): number =>
      (this.yardOf.get(node)?.tier ?? Infinity) - (this.halfWidths[node] > 0 ? 0.5 : 0);
    if (height(from) <= height(to)) return this.routeBetween(link, from, to);
    const { points, main } = this.routeBetween(link, to, from);
    return { points: points.toReversed(), main: points.length - 2 - main };
  }

  /** The first height beneath a tier at which the way between two columns is still free. */
  private takeCrossing(tier: number, ...columns: number[]): number {
    const [left, right] = [Math.min(...columns), Math.max(...columns)];
    const inTheWay = this.crossings.filter((one) => one.tier === tier && one.left <= right && left <= one.right);
    let lane = 0;
    while (left < right && inTheWay.some((one) => one.lane === lane)) lane++;
    if (left < right) this.crossings.push({ tier, left, right, lane });
    return lane;
  }

  /** `near` is in the higher tier, or else is the busbar. */
  private routeBetween(link: number, near: number, far: number): Route {
    const { x, y, halfWidths } = this;
    const at = (node: number): Point => [x[node], y[node]];
    /** From a node sideways to the column of its port. A busbar reaches there already. */
    const wayOut = (node: number, column: number): Point[] => [
      ...(halfWidths[node] > 0 ? [] : [at(node)]),
      [column, y[node]],
    ];
    const [yard, farYard] = [this.yardOf.get(near), this.yardOf.get(far)];
    const arm = this.arms[near].find((one) => one.link === link);

    if (yard && arm?.isSwitch && halfWidths[near] > 0) {
      const tap = this.tapOf(near, arm);
      if (halfWidths[far] > 0)
        return {
          points: [
            [tap, y[near]],
            [tap, y[far]],
          ],
          main: 0,
        };
      // The symbol goes clear of the other busbars.
      const rows = yard.busbars.map((busbar) => y[busbar]);
      const edge = y[far] < y[near] ? Math.min(...rows) : Math.max(...rows);
      return { points: [[tap, y[near]], [tap, edge], [tap, y[far]], at(far)], main: 1 };
    }
    if (arm?.isSwitch) {
      const twins = this.arms[near].filter((one) => one.far === far && one.isSwitch);
      const aside = LANE * twins.indexOf(arm);
      if (y[near] === y[far])
        return { points: [at(near), [x[near], y[near] + aside], [x[far], y[far] + aside], at(far)], main: 1 };
      const column = Math.max(x[near], x[far]) + aside;
      return { points: [at(near), [column, y[near]], [column, y[far]], at(far)], main: 1 };
    }

    const start = wayOut(near, this.portOf(near, link)?.x ?? x[near]);
    const column = start[start.length - 1][0];
    if (!yard || !farYard) return { points: [...start, at(far)], main: start.length - 1 };
    // The symbol hangs just under the upper tier, and below it the link crosses over to its far column.
    const end = wayOut(far, this.portOf(far, link)?.x ?? x[far]).reverse();
    const floor = this.floors[yard.tier];
    const crossing = floor + SYMBOL_LENGTH + CROSSING_GAP * this.takeCrossing(yard.tier, column, end[0][0]);
    return {
      points: [...start, [column, floor], [column, crossing], [end[0][0], crossing], ...end],
      main: start.length,
    };
  }
}
