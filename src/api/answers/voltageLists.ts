import type { GraphQLResolveInfo } from "graphql";
import { type Tick, trustedEstimate } from "../../store/tick.ts";
import type { Voltages } from "../../store/ticks/readEstimates.ts";
import type { Context } from "../context.ts";
import { listOf } from "./numbers.ts";
import { angleAt, magnitudeAt } from "./units.ts";

type List = (number | null)[];

const LISTS = {
  voltageMagnitudes: (voltages: Voltages): List =>
    listOf(voltages.voltageReal.length, (bus) => magnitudeAt(voltages, bus)),
  voltageAngles: (voltages: Voltages): List => listOf(voltages.voltageReal.length, (bus) => angleAt(voltages, bus)),
};

type Field = keyof typeof LISTS;

export function voltageList({ lists }: Context, voltages: Voltages, field: Field): List {
  return lists.listOf(voltages, field, () => LISTS[field](voltages));
}

/** Writing out the voltages is most of the work of a scan's answer, and can be done while its tick commits. */
export function prepareVoltages({ lists }: Context, { operation }: GraphQLResolveInfo, ticks: readonly Tick[]): void {
  const asked = (Object.keys(LISTS) as Field[]).filter((field) => operation.loc?.source.body.includes(field));
  const voltages = ticks.length === 1 ? trustedEstimate(ticks[0]) : null;
  if (voltages) for (const field of asked) lists.prepare(voltages, field, LISTS[field](voltages));
}
