import type { VNode } from "preact";
import type {
  BankRowFragment,
  BusRowFragment,
  FlowFragment,
  ReadingFragment,
  TapFragment,
  ViolationFragment,
} from "../generated/operations.ts";
import { placeOfViolation } from "../inspector/ViolationList.tsx";
import { BRANCH_KIND_NAMES, labelOf, SENSOR_KIND_NAMES, shuntKindOf } from "../model/Names.ts";
import { type Branch, type Bus, levelsOf, type Shunt } from "../model/network.ts";
import { PlaceLink } from "../model/PlaceLink.tsx";
import type { Model } from "../model/useModel.ts";
import type { Place } from "../state/address.ts";
import { capitalised, deviation, figure, measure } from "../ui/format.ts";
import { LoadingBar } from "../ui/LoadingBar.tsx";
import { Mark } from "../ui/Mark.tsx";
import type { Column } from "./Column.ts";

const VIOLATION_NAMES = { OVERLOAD: "Overload", OVERVOLTAGE: "Voltage too high", UNDERVOLTAGE: "Voltage too low" };

/** A place's label as a link to the diagram. */
function placeColumn<Row>({ names }: Model, name: string, placeOf: (row: Row) => Place | null): Column<Row> {
  const ifAny =
    <Result,>(use: (place: Place) => Result) =>
    (row: Row): Result | null => {
      const place = placeOf(row);
      return place && use(place);
    };
  return { name, value: ifAny((place) => names.label(place)), cell: ifAny((place) => <PlaceLink {...place} />) };
}

/** What a row is about: its label, and for the export its id. */
function subjectColumns<Row>(model: Model, part: Place["part"], idOf: (row: Row) => string): Column<Row>[] {
  return [
    { name: "id", value: idOf, onlyInExport: true },
    placeColumn(model, capitalised(part), (row) => ({ part, id: idOf(row) })),
  ];
}

/** A name that the label does not show already. */
function otherName(item: Bus | Branch): string | null {
  return labelOf(item) === item.id ? item.name : null;
}

/** The substation of a bus, or else the bus. */
function siteOf({ network: { buses, substations } }: Model, bus: number): Place {
  const substation = substations.at(buses[bus].substation ?? Infinity);
  return substation ? { part: "substation", id: substation.id } : { part: "bus", id: buses[bus].id };
}

export function busColumns(model: Model, violations: readonly ViolationFragment[]): Column<BusRowFragment>[] {
  const { buses, busAt, substations } = model.network;
  const busOf = ({ bus }: BusRowFragment): Bus => buses[busAt.get(bus.id) ?? 0];
  const kinds = new Map(violations.map(({ bus, kind }) => [bus?.id, kind]));
  const stateOf = ({ bus, voltagePu }: BusRowFragment): string | null => {
    const kind = kinds.get(bus.id);
    return kind ? VIOLATION_NAMES[kind] : voltagePu === null ? "Unobservable" : voltagePu === 0 ? "Dead" : null;
  };
  return [
    ...subjectColumns<BusRowFragment>(model, "bus", ({ bus }) => bus.id),
    { name: "Name", value: (row) => otherName(busOf(row)) },
    placeColumn(model, "Substation", (row) => {
      const substation = substations.at(busOf(row).substation ?? Infinity);
      return substation ? { part: "substation", id: substation.id } : null;
    }),
    { name: "State", value: stateOf, cell: (row) => <State words={stateOf(row)} grave={kinds.has(row.bus.id)} /> },
    { name: "Nominal", unit: "kV", value: (row) => busOf(row).baseKv || null, cell: (row) => busOf(row).baseKv },
    { name: "Voltage", unit: "kV", value: ({ voltageKv }) => voltageKv },
    { name: "Voltage", unit: "pu", value: ({ voltagePu }) => voltagePu },
    { name: "Std dev", unit: "pu", value: (row) => row.voltageStdDevPu, cell: (row) => deviation(row.voltageStdDevPu) },
    { name: "Angle", unit: "°", value: ({ angleDeg }) => angleDeg },
    { name: "Injection", unit: "MW", value: ({ injectionMw }) => injectionMw },
    { name: "Injection", unit: "Mvar", value: ({ injectionMvar }) => injectionMvar },
  ];
}

function branchIdentity<Row extends { branch: { id: string } }>(model: Model): Column<Row>[] {
  const { branches, branchAt } = model.network;
  const branchOf = ({ branch }: Row): Branch => branches[branchAt.get(branch.id) ?? 0];
  return [
    ...subjectColumns<Row>(model, "branch", ({ branch }) => branch.id),
    { name: "Name", value: (row) => otherName(branchOf(row)) },
    placeColumn(model, "From", (row) => siteOf(model, branchOf(row).from)),
    placeColumn(model, "To", (row) => siteOf(model, branchOf(row).to)),
  ];
}

export function branchColumns(model: Model): Column<FlowFragment>[] {
  const { buses, branches, branchAt } = model.network;
  const branchOf = ({ branch }: FlowFragment): Branch => branches[branchAt.get(branch.id) ?? 0];
  const levelsAt = (row: FlowFragment): number[] => levelsOf([buses[branchOf(row).from], buses[branchOf(row).to]]);
  const stateOf = ({ closed }: FlowFragment): string | null => (closed ? null : "Open");
  return [
    ...branchIdentity<FlowFragment>(model),
    { name: "Kind", value: (row) => BRANCH_KIND_NAMES[branchOf(row).kind] },
    { name: "State", value: stateOf, cell: (row) => <State words={stateOf(row)} /> },
    {
      name: "Nominal",
      unit: "kV",
      value: (row) => levelsAt(row).at(0) ?? null,
      cell: (row) => levelsAt(row).join("/"),
    },
    { name: "Flow", unit: "MW", bySize: true, value: ({ fromMw }) => fromMw },
    { name: "Flow", unit: "Mvar", bySize: true, value: ({ fromMvar }) => fromMvar },
    { name: "Current", unit: "A", value: ({ fromAmperes }) => fromAmperes, cell: (row) => figure(row.fromAmperes, 0) },
    { name: "Loss", unit: "MW", value: ({ lossMw }) => lossMw },
    {
      name: "Loading",
      unit: "%",
      value: (row) => row.loadingPercent,
      cell: (row) => <LoadingBar percent={row.loadingPercent} />,
    },
  ];
}

export function sensorColumns(model: Model, blamed: ReadonlySet<string>): Column<ReadingFragment>[] {
  const sensors = new Map(model.sensors?.map((sensor) => [sensor.id, sensor]));
  const stateOf = ({ sensor, reading, critical }: ReadingFragment): string | null => {
    if (blamed.has(sensor.id)) return "Bad reading";
    return sensor.retiredAt ? "Out of service" : reading === null ? "No reading" : critical ? "Critical" : null;
  };
  const at =
    (part: "bus" | "branch") =>
    ({ sensor }: ReadingFragment): Place | null => {
      const found = sensors.get(sensor.id)?.[part];
      return found ? { part, id: found.id } : null;
    };
  const kindOf = ({ sensor }: ReadingFragment): string | null => {
    const kind = sensors.get(sensor.id)?.kind;
    return kind ? SENSOR_KIND_NAMES[kind] : null;
  };
  return [
    ...subjectColumns<ReadingFragment>(model, "sensor", ({ sensor }) => sensor.id),
    { name: "Measures", value: kindOf },
    placeColumn(model, "Bus", at("bus")),
    placeColumn(model, "Branch", at("branch")),
    { name: "State", value: stateOf, cell: (row) => <State words={stateOf(row)} grave={blamed.has(row.sensor.id)} /> },
    {
      name: "Reading",
      unit: "",
      value: ({ reading }) => reading,
      cell: (row) => measure(row.reading, row.sensor.unit),
    },
    {
      name: "Fitted",
      unit: "",
      value: ({ estimate }) => estimate,
      cell: (row) => measure(row.estimate, row.sensor.unit),
    },
    { name: "Unit", value: ({ sensor }) => sensor.unit },
    {
      name: "Residual",
      unit: "σ",
      bySize: true,
      value: (row) => row.normalisedResidual,
      cell: (row) => figure(row.normalisedResidual, 1),
    },
  ];
}

export function tapColumns(model: Model): Column<TapFragment>[] {
  return [
    ...branchIdentity<TapFragment>(model),
    { name: "Position", unit: "", value: ({ position }) => position },
    { name: "Lowest", unit: "", value: ({ branch }) => branch.tapChanger?.lowest ?? null },
    { name: "Highest", unit: "", value: ({ branch }) => branch.tapChanger?.highest ?? null },
    { name: "In the model", unit: "", value: ({ branch }) => branch.tapChanger?.positionInModel ?? null },
    { name: "Ratio", unit: "pu", value: ({ ratio }) => ratio },
    { name: "Shift", unit: "°", value: ({ shiftDeg }) => shiftDeg },
  ];
}

export function bankColumns(model: Model): Column<BankRowFragment>[] {
  const { shunts, buses } = model.network;
  const byId = new Map(shunts.map((shunt) => [shunt.id, shunt]));
  const shuntOf = ({ shunt }: BankRowFragment): Shunt => byId.get(shunt.id) ?? shunts[0];
  return [
    { name: "id", value: ({ shunt }) => shunt.id, onlyInExport: true },
    { name: "Bank", value: (row) => labelOf(shuntOf(row)) },
    { name: "Kind", value: (row) => shuntKindOf(shuntOf(row)) },
    placeColumn(model, "Bus", (row) => ({ part: "bus", id: buses[shuntOf(row).bus].id })),
    { name: "Steps in", unit: "", value: ({ steps }) => steps },
    { name: "Steps", unit: "", value: (row) => shuntOf(row).stepCount },
    { name: "Rated", unit: "Mvar", value: (row) => shuntOf(row).ratedMvar },
    { name: "Injection", unit: "Mvar", value: ({ injectionMvar }) => injectionMvar },
  ];
}

export function violationColumns(model: Model): Column<ViolationFragment>[] {
  return [
    { name: "id", value: (row) => placeOfViolation(row).id, onlyInExport: true },
    {
      name: "Kind",
      value: ({ kind }) => VIOLATION_NAMES[kind],
      cell: ({ kind }) => (
        <span class="marked">
          <Mark name={kind} /> {VIOLATION_NAMES[kind]}
        </span>
      ),
    },
    placeColumn(model, "Place", placeOfViolation),
    { name: "What is violated", value: ({ message }) => model.names.inText(message) },
    { name: "Beyond the limit", unit: "%", value: ({ excessPercent }) => excessPercent },
  ];
}

function State({ words, grave }: { words: string | null; grave?: boolean }): VNode | null {
  return words === null ? null : <span class={grave ? "badge alarm" : "badge"}>{words}</span>;
}
