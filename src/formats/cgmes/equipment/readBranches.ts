import type { BranchKind, BranchParameters } from "../../../grid/grid.ts";
import { isZero, scaled } from "../../admittance.ts";
import { type TapEntry, withDefaults } from "../../branchModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { BASE_MVA, type Conversion, isInService } from "../Conversion.ts";
import { type RatedEnd, ratingOf } from "./readLimits.ts";

export interface BranchPlan {
  readonly id: string;
  readonly kind: BranchKind;
  readonly ends: readonly RatedEnd[];
  readonly parameters: Partial<BranchParameters>;
  readonly isOpen?: boolean;
  readonly taps?: TapEntry;
}

/** Operators call one voltage 380 or 400 kV, and 110 or 132 kV. Base voltages further apart are different levels. */
const MOST_WITHIN_A_LEVEL = 1.3;

/**
 * Lines, series compensators and equivalent branches. An equivalent may stand for transformers too, so it has the ratio
 * of its buses' base voltages, and its ohms are at its own. At the boundary, two base voltages are two names for one.
 */
export function readLine(line: CimObject, conversion: Conversion): void {
  const ends = endsOf(line, conversion.terminalsOf(line, 2), conversion);
  if (!ends) return;
  const [fromKv, toKv] = ends.map(({ bus }) => conversion.kvOf(bus));
  const isEquivalent = line.type === "EquivalentBranch";
  const joinsLevels = Math.max(fromKv / toKv, toKv / fromKv) > MOST_WITHIN_A_LEVEL;
  const isInland = !ends.some(({ bus }) => conversion.boundaryBuses.has(bus));
  const transforms = joinsLevels || (isEquivalent && isInland && fromKv !== toKv);
  if (transforms && !isEquivalent)
    conversion.remark(line, "a line between two voltage levels, and so given the ratio of their base voltages");
  const kv = transforms ? (conversion.model.follow(line, "BaseVoltage")?.positive("nominalVoltage") ?? fromKv) : toKv;
  const ohms = kv ** 2 / BASE_MVA;
  const [r, x] = [line.number("r"), line.number("x")];
  if (line.number("r21", r) !== r || line.number("x21", x) !== x) {
    conversion.remark(line, "the impedance differs by direction, and that from the first terminal is used");
  }
  const half = scaled({ g: line.number("gch", 0), b: line.number("bch", 0) }, ohms / 2);
  const parameters = { r: r / ohms, x: x / ohms, fromShunt: half, toShunt: half, tap: transforms ? 1 : toKv / fromKv };
  addBranch(line, { id: line.id, kind: "LINE", ends, parameters }, conversion);
}

export function readSwitch(device: CimObject, conversion: Conversion): void {
  if (device.type === "GroundDisconnector" && conversion.terminalsOf(device).length < 2) return;
  const ends = endsOf(device, conversion.terminalsOf(device, 2), conversion);
  // In a bus-branch model, most switches lie within one node.
  if (!ends || ends[0].bus === ends[1].bus) return;
  const solved = conversion.model.naming(device, "SvSwitch", "Switch").at(0);
  const isOpen = device.flag("open") ?? solved?.flag("open") ?? device.flag("normalOpen");
  const tap = conversion.kvOf(ends[1].bus) / conversion.kvOf(ends[0].bus);
  addBranch(device, { id: device.id, kind: "LINE", ends, parameters: { tap }, isOpen }, conversion);
}

/** A terminal that is at no node gets a bus of its own. Null if none is at a node. */
export function endsOf(
  equipment: CimObject,
  terminals: readonly CimObject[],
  conversion: Conversion,
): RatedEnd[] | null {
  const buses = terminals.map((terminal) => conversion.buses.get(terminal));
  const placed = buses.find((bus) => bus !== undefined);
  if (placed === undefined) {
    conversion.remark(equipment, "at no node, and so left out");
    return null;
  }
  return terminals.map((terminal, end) => {
    const ratedKv = conversion.model.naming(terminal, "PowerTransformerEnd", "Terminal").at(0)?.positive("ratedU");
    return { terminal, bus: buses[end] ?? addEndBus(terminal, equipment, placed, conversion, ratedKv) };
  });
}

/**
 * A branch that is disconnected at one end still draws its charging or magnetising current at the other. So it ends at
 * a bus of its own there, behind an open switch that has the terminal's id. Returns its position, unless it is left out.
 */
export function addBranch(equipment: CimObject, plan: BranchPlan, conversion: Conversion): number | undefined {
  const { grid } = conversion;
  const { id, kind, ends, parameters, taps } = plan;
  const { fromShunt, toShunt } = withDefaults(parameters);
  const isCut = ends.map(({ terminal }) => terminal !== undefined && !conversion.isConnected(terminal));
  const draws = !isZero(fromShunt) || !isZero(toShunt);
  const closed = isInService(equipment) && !plan.isOpen && (draws ? isCut.includes(false) : !isCut.includes(true));
  const [from, to] = ends.map(({ terminal, bus }, end) => {
    if (!terminal || !closed || !isCut[end] || !conversion.buses.has(terminal)) return bus;
    const own = addEndBus(terminal, equipment, bus, conversion);
    grid.addBranch(terminal, {
      id: terminal.id,
      name: equipment.name,
      kind: "SWITCH",
      from: bus,
      to: own,
      closed: false,
    });
    return own;
  });
  const rating = ratingOf(conversion, equipment, ends);
  grid.addBranch(equipment, { id, name: equipment.name, kind, from, to, closed, ...parameters, taps, rating });

  const branch = grid.findBranch(id);
  ends.forEach(({ terminal }, end) => {
    if (terminal && branch !== undefined) conversion.seats.set(terminal, { bus: end === 0 ? from : to, branch });
  });
  return branch;
}

function addEndBus(
  terminal: CimObject,
  equipment: CimObject,
  beside: number,
  { grid }: Conversion,
  kv?: number,
): number {
  const { baseKv, substation, coordinates } = grid.bus(beside);
  return grid.addBus(terminal, {
    id: `${terminal.id}_end`,
    name: equipment.name,
    baseKv: kv ?? baseKv,
    substation,
    coordinates,
  });
}
