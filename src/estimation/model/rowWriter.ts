import type { Circuit } from "../circuit.ts";
import type { Meters } from "./meters.ts";
import { endTerminal } from "./network.ts";
import type { Premises } from "./premises.ts";
import { PIN, type Rows } from "./rows.ts";
import { terminalCurrents } from "./wiring.ts";

/** Adds further rows at a bus, about the state given. */
export type BusRows = (bus: number, state: Float64Array) => void;

/** Per unit or radians: far firmer than the rounding errors that would move a free voltage, and softer than a meter. */
const HOLD_STD_DEV = 0.01;

/** Walks the sites in order for a subclass, which turns laws and readings into rows about a state. */
export abstract class RowWriter {
  protected readonly circuit: Circuit;
  protected readonly rows: Rows;
  protected readonly meters: Meters;
  protected readonly premises: Premises;
  protected readonly state: Float64Array;
  /** The current at every terminal in that state. */
  readonly current: Float64Array;
  private extra: BusRows | undefined;

  constructor(circuit: Circuit, premises: Premises, state: Float64Array) {
    this.circuit = circuit;
    this.rows = circuit.rows;
    this.meters = circuit.meters;
    this.premises = premises;
    this.state = state;
    this.current = terminalCurrents(premises.wiring, state);
  }

  write(extra?: BusRows): void {
    this.extra = extra;
    this.rows.rewrite(this.premises.wiring, this);
  }

  writeBus(bus: number): void {
    this.writeBusLaws(bus);
    this.writeTerminal(bus, bus);
    if (this.premises.live[bus]) this.extra?.(bus, this.state);
  }

  writeBranch(branch: number): void {
    const { network } = this.circuit;
    this.writeStatus(branch);
    this.writeTerminal(endTerminal(network, branch, 0), network.from[branch]);
    this.writeTerminal(endTerminal(network, branch, 1), network.to[branch]);
  }

  protected abstract writeBusLaws(bus: number): void;
  protected abstract writeStatus(branch: number): void;
  protected abstract writeReading(sensor: number, terminal: number, bus: number): void;

  /** Keeps a step from moving what is held, along the voltage (c, s) or across it. `along` is the first one's target. */
  protected writeHolds(bus: number, c: number, s: number, along: number): void {
    const { rows, premises } = this;
    if (!premises.live[bus]) return;
    if (premises.holds?.magnitude[bus]) rows.describe(rows.addTerminal(bus, c, s, 0, 0), PIN, along, HOLD_STD_DEV);
    if (premises.holds?.angle[bus]) rows.describe(rows.addTerminal(bus, -s, c, 0, 0), PIN, 0, HOLD_STD_DEV);
  }

  private writeTerminal(terminal: number, bus: number): void {
    const { terminalStart, atTerminal } = this.meters;
    for (let at = terminalStart[terminal]; at < terminalStart[terminal + 1]; at++) {
      this.writeReading(atTerminal[at], terminal, bus);
    }
  }
}
