import type { Admittance, BranchParameters } from "../../../grid/grid.ts";
import { type Impedance, NO_ADMITTANCE, scaled, sum } from "../../admittance.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { TAP_CHANGERS } from "../classes.ts";
import { BASE_MVA, type Conversion, inOrder } from "../Conversion.ts";
import { addBranch, endsOf } from "./readBranches.ts";
import type { RatedEnd } from "./readLimits.ts";
import { type Changer, NEUTRAL, readTapChanger, type TapStep } from "./readTapChanger.ts";

/** One hour of a vector group's clock. */
const CLOCK_STEP = Math.PI / 6;

/** Its impedance and admittance are per unit on its own rated voltage. */
interface Winding extends RatedEnd {
  /** Undefined for a star point. */
  readonly end?: CimObject;
  /** Its rated voltage over its bus's base. */
  readonly nominal: number;
  readonly ohmsPerUnit: number;
  readonly leakage: Impedance;
  readonly magnetising: Admittance;
  /** By which its voltage leads that of the first winding, through the vector group. */
  readonly lead: number;
}

/**
 * The tap changers are at the buses. Between them lie the impedance and, half on either side of it, the magnetising
 * admittance. Two windings make one branch. Three or more meet at a star point, which becomes a bus.
 */
export function readTransformer(transformer: CimObject, conversion: Conversion): void {
  const { model, grid } = conversion;
  const objects = inOrder(model.naming(transformer, "PowerTransformerEnd", "PowerTransformer"), "endNumber");
  if (objects.length < 2) throw transformer.fault(`has ${objects.length} PowerTransformerEnds, and needs two or more`);
  conversion.terminalsOf(transformer, objects.length);
  const ends = endsOf(
    transformer,
    objects.map((end) => model.require(end, "Terminal")),
    conversion,
  );
  if (!ends) return;

  const windings = objects.map((end, at): Winding => {
    const ratedKv = end.positive("ratedU");
    const ohms = ratedKv ** 2 / BASE_MVA;
    return {
      ...{
        ...ends[at],
        end,
        ratedMva: end.optional("ratedS"),
        nominal: ratedKv / conversion.kvOf(ends[at].bus),
        ohmsPerUnit: ohms,
      },
      leakage: { r: end.number("r", 0) / ohms, x: end.number("x", at === 0 ? undefined : 0) / ohms },
      magnetising: { g: end.number("g", 0) * ohms, b: end.number("b", 0) * ohms },
      lead: at === 0 ? 0 : leadOf(transformer, [objects[0], end], [ends[0].bus, ends[at].bus], conversion),
    };
  });
  if (windings.length === 2) {
    addWindings(transformer, transformer.id, windings, conversion);
    return;
  }

  const { baseKv, substation, coordinates, storedMagnitude, storedAngle } = grid.bus(ends[0].bus);
  const place = { baseKv, substation, coordinates, storedMagnitude, storedAngle };
  const bus = grid.addBus(transformer, { id: `${transformer.id}_star`, name: transformer.name, ...place });
  const star: Winding = {
    bus,
    nominal: windings[0].nominal,
    ohmsPerUnit: 1,
    leakage: { r: 0, x: 0 },
    magnetising: NO_ADMITTANCE,
    lead: 0,
  };
  windings.forEach((winding, at) => addWindings(transformer, objects[at].id, [winding, star], conversion));
}

function addWindings(transformer: CimObject, id: string, windings: readonly Winding[], conversion: Conversion): void {
  const reactance = windings[0].leakage.x + windings[1].leakage.x;
  const changers = windings.map(({ end, ohmsPerUnit }) =>
    TAP_CHANGERS.flatMap((type) => conversion.model.naming(end, type, "TransformerEnd")).map((changer) =>
      readTapChanger(changer, reactance * ohmsPerUnit, conversion),
    ),
  );
  const movable = changers.flat().filter(({ lowest, highest }) => highest > lowest);
  const [moving, ...held] = movable.toSorted((one, other) => activityOf(other) - activityOf(one)) as [
    Changer?,
    ...Changer[],
  ];
  for (const { object } of held) {
    if (object.flag("ltcFlag") !== false)
      conversion.remark(object, "a second tap changer on its branch, and so held at its position");
  }
  const at = (position?: number): BranchParameters =>
    circuitOf(
      windings,
      changers.map((own) =>
        own.map((one) => one.at(one === moving ? (position ?? one.position) : one.position)).reduce(combine, NEUTRAL),
      ),
    );
  const taps = moving && { ...moving, at };
  const branch = addBranch(
    transformer,
    { id, kind: "TRANSFORMER", ends: windings, parameters: at(), taps },
    conversion,
  );
  if (moving && branch !== undefined) conversion.tappedBranches.set(moving.object, branch);
}

/** How likely a tap changer is to move: it is under control, it can move under load, it shifts phase. */
function activityOf({ object }: Changer): number {
  const signs = [object.flag("controlEnabled"), object.flag("ltcFlag"), object.type !== "RatioTapChanger"];
  return signs.reduce((score: number, sign) => 2 * score + (sign ? 1 : 0), 0);
}

function combine(one: TapStep, other: TapStep): TapStep {
  const [ratio, r, x, g, b] = (["ratio", "r", "x", "g", "b"] as const).map((part) => one[part] * other[part]);
  return { ratio, radians: one.radians + other.radians, r, x, g, b };
}

/** With ratios t₁ and t₂ at the two buses, the branch has the ratio t₁/t₂, and what lies between is seen through t₂. */
function circuitOf([first, second]: readonly Winding[], [one, other]: readonly TapStep[]): BranchParameters {
  const [near, far] = [first.nominal * one.ratio, second.nominal * other.ratio];
  const factor = combine(one, other);
  const { g, b } = scaled(sum(first.magnetising, second.magnetising), 0.5 / far ** 2);
  const half = { g: g * factor.g, b: b * factor.b };
  return {
    r: (first.leakage.r + second.leakage.r) * factor.r * far ** 2,
    x: (first.leakage.x + second.leakage.x) * factor.x * far ** 2,
    fromShunt: half,
    toShunt: half,
    tap: near / far,
    shift: one.radians + first.lead - other.radians - second.lead,
  };
}

/**
 * The standard gives a vector group's clock for short circuits, and most programs solve their power flows without it.
 * So it counts only where the angles in SV show it.
 */
function leadOf(
  transformer: CimObject,
  ends: readonly CimObject[],
  buses: readonly number[],
  conversion: Conversion,
): number {
  const hours = (ends[1].optional("phaseAngleClock") ?? 0) - (ends[0].optional("phaseAngleClock") ?? 0);
  if (hours % 12 === 0) return 0;
  const lead = Math.atan2(Math.sin(-hours * CLOCK_STEP), Math.cos(hours * CLOCK_STEP));
  const solved = conversion.grid.bus(buses[1]).storedAngle - conversion.grid.bus(buses[0]).storedAngle;
  if (buses.every((bus) => conversion.solvedBuses.has(bus)) && Math.cos(solved - lead) > Math.cos(CLOCK_STEP / 2))
    return lead;
  conversion.remark(
    transformer,
    "the vector group's phase shift is left out, since no SV shows it; angles beyond it are turned by it",
  );
  return 0;
}
