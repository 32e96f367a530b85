import { quoted } from "../../../grid/checkText.ts";
import type { Grid } from "../../../grid/grid.ts";
import { isAnalog, type Sensor } from "../../../grid/sensor.ts";
import { LineFault, SharedFault } from "../../LineFaults.ts";
import { isUnit, sizeOfUnit, UNITS } from "../../units.ts";
import type { Numbers } from "../Numbers.ts";

const OFF = /^(open(ed)?|off|out|false|trip(ped)?)$/i;
const ON = /^(closed?|on|in|true)$/i;
const BETWEEN = /^(intermediate|indeterminate|(in )?transit|travel(ling)?|between|faulty)$/i;

/** Two scales that are this close are one, written to fewer digits. */
const SAME_SCALE = 1e-4;

/** Turns a cell into the reading that its sensor would have sent. */
export class Values {
  /** The sensors whose values were converted from the table's unit. */
  readonly converted = new Set<string>();
  /** Those whose unit in the table could not be compared with their scale. */
  readonly unchecked = new Set<string>();
  private readonly grid: Grid;
  private readonly sensors: readonly Sensor[];
  private readonly numbers: Numbers;
  /** For each sensor, its latest unit and the factor for that. */
  private readonly factors: ({ readonly unit: string; readonly factor: number } | undefined)[] = [];

  constructor(grid: Grid, sensors: readonly Sensor[], numbers: Numbers) {
    this.grid = grid;
    this.sensors = sensors;
    this.numbers = numbers;
  }

  /** NaN for a word that means no value. */
  read(cell: string, unit: string, sensor: number, line: number): number {
    const { id, kind, scale } = this.sensors[sensor];
    const what = (): string => `the reading of sensor ${quoted(id)}`;
    if (isAnalog(kind))
      return this.numbers.read(cell, line, what) * (unit === "" ? 1 : this.factor(unit, sensor, line));

    if (kind !== "TAP_POSITION" && OFF.test(cell)) return 0;
    if (this.isOnOrOff(sensor) && ON.test(cell)) return 1 / scale;
    if (BETWEEN.test(cell) || this.numbers.isMissing(cell)) return NaN;
    if (kind !== "BREAKER_STATUS") return this.numbers.read(cell, line, what);
    const value = this.numbers.isNumber(cell) ? this.numbers.read(cell, line, what) : NaN;
    if (value * scale === 0 || value * scale === 1) return value;
    // In a double point 1 is open and 2 is closed, so that guessing would open or close the wrong branches.
    throw new LineFault(line, `${what()} is ${quoted(cell)}, but a status is 1 or CLOSED, or 0 or OPEN.`);
  }

  private isOnOrOff(sensor: number): boolean {
    const { kind, shunt = Infinity } = this.sensors[sensor];
    return kind === "BREAKER_STATUS" || this.grid.shunts.at(shunt)?.sections.length === 1;
  }

  private factor(unit: string, sensor: number, line: number): number {
    const known = this.factors[sensor];
    if (known?.unit === unit) return known.factor;
    return (this.factors[sensor] = { unit, factor: this.conversion(unit, this.sensors[sensor], line) }).factor;
  }

  /** A sensor's own unit shows in its scale, unless that also holds a correction or a transducer's ratio. */
  private conversion(unit: string, { id, kind, bus, scale }: Sensor, line: number): number {
    if (!isAnalog(kind) || unit === "-") return 1;
    const bases = { mva: this.grid.baseMva, kv: this.grid.buses[bus].baseKv ?? NaN };
    const size = sizeOfUnit(unit, kind, bases);
    const fault = (cause: string): LineFault =>
      new SharedFault(line, `${id} ${unit}`, `sensor ${quoted(id)} is given in ${quoted(unit)}, ${cause}.`);
    if (size === undefined && isUnit(unit)) throw fault(`which is no unit of ${kind}`);
    const isOwn = (other: number): boolean => Math.abs(Math.abs(scale) / other - 1) < SAME_SCALE;
    if (size !== undefined && isOwn(size)) return 1;
    if (size === undefined || !Object.values(UNITS[kind]).some((sizeOf) => isOwn(sizeOf(bases)))) {
      this.unchecked.add(id);
      return 1;
    }
    if (Number.isNaN(size)) throw fault("but its bus has no base voltage in the model. Give the sensor a scale");
    this.converted.add(id);
    return size / Math.abs(scale);
  }
}
