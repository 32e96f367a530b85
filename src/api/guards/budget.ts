import {
  type FieldNode,
  getArgumentValues,
  getNamedType,
  getNullableType,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type SelectionSetNode,
} from "graphql";
import { GridtruthError } from "../../grid/errors.ts";
import type { GridSize } from "./gridSize.ts";

// Costs, in units of what one field of the answer takes in time and memory.
const LISTED_NUMBER = 0.25;
const LOADED_NUMBER = 0.1;
export const TICK_IN_A_SERIES = 2;
const SQL_QUERY = 2000;
const SOLVED_BUS = 2;

/** Taken as the length of a list that does not grow with the grid, such as a tick's anomalies. */
const SHORT_LIST = 8;
const LONGEST_HISTORY = 257;
const EVIDENCE_POINTS = 50;

interface Weight {
  /** How many times the field's selection is resolved. */
  readonly length?: number;
  readonly extra?: number;
}

type Arguments = Readonly<{ ids?: readonly unknown[] | null; kind?: string; first?: number | null }>;

/** The fields that read pages or buckets. Each spends for its own selection, once it knows how much it has found. */
const SELF_COUNTING =
  /^(Grid|Replay)\.(ticks|anomalies|incidents|worstSensors|timeline|\w+Series|replays|changes|sensorFaults|modelErrors)$/;

function weightOf(field: string, args: Arguments, size: GridSize): Weight {
  const { buses, branches, sensors, shunts, substations, appliances } = size;
  const wholeEstimate = (8 * buses + 2 * branches + sensors) * LOADED_NUMBER;
  const diagnostics = (buses + sensors) * LOADED_NUMBER;
  const first = Math.max(0, args.first ?? SHORT_LIST);
  switch (field) {
    case "Grid.buses":
    case "Settings.zeroInjectionBuses":
    case "ObservableIsland.buses":
      return { length: buses };
    case "Grid.branches":
      return { length: branches };
    case "Grid.sensors":
      return { length: sensors };
    case "Grid.shunts":
      return { length: shunts };
    case "Grid.substations":
      return { length: substations };
    case "Grid.appliances":
      return { length: appliances };
    case "Grid.search":
      return { length: first, extra: (buses + branches + sensors) * LOADED_NUMBER };
    case "Substation.buses":
      return { length: size.largestSubstation };
    case "Bus.shunts":
    case "Bus.appliances":
      return { length: size.busiestBus };
    case "Grid.revisions":
      return { length: size.revisions };
    case "Revision.changes":
      return { extra: SQL_QUERY + (buses + branches) * LISTED_NUMBER };
    case "Grid.tick":
    case "Revision.createdAt":
    case "Revision.createdBy":
    case "Grid.lesson":
    case "Grid.incident":
    case "Replay.tick":
      return { extra: SQL_QUERY };
    case "Tick.estimate":
      return { extra: 2 * buses * LOADED_NUMBER + (args.kind === "AUGMENTED" ? buses * SOLVED_BUS : 0) };
    case "Tick.prior":
      return { extra: 8 * buses * LOADED_NUMBER };
    case "Tick.fit":
    case "Tick.referenceBuses":
    case "Tick.unobservableBuses":
      return { extra: diagnostics };
    case "Tick.observableIslands":
      return { length: 1, extra: diagnostics };
    case "Tick.sensors":
      return { length: args.ids?.length ?? sensors, extra: wholeEstimate + 2 * diagnostics };
    case "Scan.values":
      return { length: sensors * LISTED_NUMBER, extra: sensors * LOADED_NUMBER };
    case "Estimate.objective":
    case "Estimate.program":
      return { extra: buses * SOLVED_BUS };
    case "Estimate.buses":
      return { length: args.ids?.length ?? buses, extra: wholeEstimate };
    case "Estimate.branches":
      return { length: args.ids?.length ?? branches, extra: wholeEstimate };
    case "Estimate.taps":
      return { length: size.transformers, extra: wholeEstimate };
    case "Estimate.shunts":
      return { length: shunts, extra: wholeEstimate };
    case "Estimate.violations":
    case "Estimate.totals":
      return { extra: wholeEstimate };
    case "Estimate.flowsMw":
    case "Estimate.flowsMvar":
    case "Estimate.loadingsPercent":
      return { length: branches * LISTED_NUMBER, extra: wholeEstimate };
    case "Estimate.sensorValues":
      return { length: sensors * LISTED_NUMBER, extra: wholeEstimate };
    case "Estimate.injectionsMw":
    case "Estimate.injectionsMvar":
      return { length: buses * LISTED_NUMBER, extra: wholeEstimate };
    case "Lesson.sensors":
      return { length: args.ids?.length ?? sensors };
    case "Lesson.branches":
      return { length: args.ids?.length ?? branches };
    case "SensorFault.evidence":
    case "ModelError.evidence":
      return { length: EVIDENCE_POINTS };
    case "Prior.history":
      return { length: LONGEST_HISTORY };
    case "FalseDataInjection.hiddenViolations":
    case "FalseDataInjection.inventedViolations":
      return { extra: 2 * wholeEstimate };
    case "FalseDataInjection.buses":
    case "FalseDataInjection.affected":
      return { length: Math.min(first, buses) };
    default:
      return /^(Estimate\.voltage|(Injection)?Prior\.(median|spread))/.test(field)
        ? { length: buses * LISTED_NUMBER }
        : {};
  }
}

/** What is left of one request's allowance. A query's cost depends on its grid, so it is counted as grids are met. */
export class Budget {
  private readonly limit: number;
  private spent = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  /**
   * Pays, before any of it is done, for the selection of the field being resolved. `count` is the length of the
   * field's own list, or of its `nodes` or `points`.
   */
  spendOn(info: GraphQLResolveInfo, size: GridSize, count = 1): void {
    this.spend(costOfField(info, size, count));
  }

  /** The same, but where too little is left it pays nothing and says so. */
  spendIfEnough(info: GraphQLResolveInfo, size: GridSize, count: number): boolean {
    const cost = costOfField(info, size, count);
    if (this.spent + cost > this.limit) return false;
    this.spent += cost;
    return true;
  }

  spend(cost: number): void {
    this.spent += cost;
    if (this.spent <= this.limit) return;
    throw new GridtruthError(
      "TOO_LARGE",
      `The answer would cost ${Math.round(this.spent)} or more, and the limit is ${this.limit}. Ask for fewer ticks at a ` +
        "time or a shorter period, name `ids`, or use lists such as `voltageMagnitudes` in place of `buses`.",
    );
  }
}

function costOfField(info: GraphQLResolveInfo, size: GridSize, count: number): number {
  const type = getNamedType(info.returnType);
  const each = info.fieldNodes.reduce((sum, node) => sum + costOf(node.selectionSet, type, info, size, count), 0);
  return isListType(getNullableType(info.returnType)) ? each * count : each;
}

function costOf(
  selections: SelectionSetNode | undefined,
  parent: GraphQLNamedType | undefined,
  info: GraphQLResolveInfo,
  size: GridSize,
  count: number,
): number {
  const fieldCost = (node: FieldNode): number => {
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    if (!field || !parent) return 1;
    const name = `${parent.name}.${field.name}`;
    if (SELF_COUNTING.test(name)) return SQL_QUERY;
    const usual =
      field.name === "nodes" || field.name === "points"
        ? count
        : isListType(getNullableType(field.type))
          ? SHORT_LIST
          : 1;
    const { length = usual, extra = 0 } = weightOf(name, getArgumentValues(field, node, info.variableValues), size);
    return extra + length * (1 + costOf(node.selectionSet, getNamedType(field.type), info, size, count));
  };
  return (selections?.selections ?? []).reduce((sum, node) => {
    if (node.kind === Kind.FIELD) return sum + fieldCost(node);
    const { typeCondition, selectionSet } = node.kind === Kind.FRAGMENT_SPREAD ? info.fragments[node.name.value] : node;
    const type = typeCondition ? info.schema.getType(typeCondition.name.value) : parent;
    return sum + costOf(selectionSet, type ?? undefined, info, size, count);
  }, 0);
}
