import type { Bus, Rating } from "../../../grid/grid.ts";
import { isLimit } from "../../branchModel.ts";
import { baseKiloamps } from "../../units.ts";
import type { CimModel } from "../cim/CimModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { BASE_MVA, type Conversion } from "../Conversion.ts";

/** One end of a branch, as far as its rating goes. */
export interface RatedEnd {
  /** Undefined at a star point. */
  readonly terminal?: CimObject;
  readonly bus: number;
  /** A transformer winding's rated power. */
  readonly ratedMva?: number;
}

/** The tightest of the voltage level's limits and of those at the node's terminals. */
export function voltageLimits(
  model: CimModel,
  level: CimObject | undefined,
  terminals: readonly CimObject[],
  baseKv: number,
): Pick<Bus, "lowestVoltage" | "highestVoltage"> {
  const limits = terminals.flatMap((terminal) => limitsAt(model, terminal, "VoltageLimit", true));
  const [lows, highs] = ["low", "high"].map((side) => {
    const own = limits.filter((limit) => {
      const type = model.find(limit, "OperationalLimitType");
      return (type?.member("direction") === side || kindOf(type) === `${side}Voltage`) && !isTemporary(type);
    });
    return [level?.optional(`${side}VoltageLimit`), ...own.map(valueOf)].filter(isLimit);
  });
  return { lowestVoltage: Math.max(...lows) / baseKv, highestVoltage: Math.min(...highs) / baseKv };
}

/** The lowest permanent limit at each end: on current if there is any, else on apparent power, else the nameplate's. */
export function ratingOf(conversion: Conversion, equipment: CimObject, ends: readonly RatedEnd[]): Rating | undefined {
  const { model } = conversion;
  const lowest = (type: string): number[] =>
    ends.map(({ terminal }) => {
      // A limit in amperes on a whole transformer can only mean one winding, and the first is the custom.
      const sharesWhole =
        type !== "CurrentLimit" ||
        equipment.type !== "PowerTransformer" ||
        terminal === conversion.terminalsOf(equipment)[0];
      const limits = terminal ? limitsAt(model, terminal, type, sharesWhole) : [];
      const permanent = limits.filter((limit) => isPermanent(model.find(limit, "OperationalLimitType")));
      return Math.min(...permanent.map(valueOf).filter(isLimit));
    });
  const inAmperes = (amperes: readonly (number | undefined)[]): Rating => {
    const [from, to] = ends.map(
      ({ bus }, end) => (amperes[end] ?? NaN) / 1000 / baseKiloamps(BASE_MVA, conversion.kvOf(bus)),
    );
    return { quantity: "CURRENT", from, to };
  };
  const inMva = ([from = NaN, to = NaN]: readonly (number | undefined)[]): Rating => ({
    quantity: "POWER",
    from: from / BASE_MVA,
    to: to / BASE_MVA,
  });

  const rating = [
    inAmperes(lowest("CurrentLimit")),
    inMva(lowest("ApparentPowerLimit")),
    inMva(ends.map(({ ratedMva }) => ratedMva)),
    inAmperes(ends.map(() => equipment.optional("ratedCurrent"))),
  ].find(({ from, to }) => isLimit(from) || isLimit(to));
  if (!rating && lowest("ActivePowerLimit").some(isLimit)) {
    conversion.remark(equipment, "limited only in active power, which is not checked");
  }
  return rating;
}

/** With `ofWhole`, also those that are set on the terminal's equipment. */
function limitsAt(model: CimModel, terminal: CimObject, type: string, ofWhole: boolean): CimObject[] {
  const whole = ofWhole
    ? model.naming(model.find(terminal, "ConductingEquipment"), "OperationalLimitSet", "Equipment")
    : [];
  const sets = [
    ...model.naming(terminal, "OperationalLimitSet", "Terminal"),
    ...whole.filter((set) => !set.has("Terminal")),
  ];
  return sets.flatMap((set) => model.naming(set, type, "OperationalLimitSet"));
}

/** CGMES 3.0 has a normal value in EQ, and the present one in SSH. */
function valueOf(limit: CimObject): number | undefined {
  return limit.optional("value") ?? limit.optional("normalValue");
}

function kindOf(type: CimObject | undefined): string | undefined {
  return type?.member("kind") ?? type?.member("limitType");
}

/** PATL is the permanent admissible transmission loading. */
function isPermanent(type: CimObject | undefined): boolean {
  const kind = kindOf(type);
  return kind === undefined ? !isTemporary(type) : kind === "patl";
}

function isTemporary(type: CimObject | undefined): boolean {
  if (type?.flag("isInfiniteDuration") === true || /^patl$/i.test(type?.name ?? "")) return false;
  return !kindOf(type)?.endsWith("Voltage") && (type?.optional("acceptableDuration") ?? 0) > 0;
}
