import type { Circuit } from "../circuit.ts";
import type { Meters } from "./meters.ts";
import { endTerminal } from "./network.ts";
import type { Premises } from "./premises.ts";
import type { Rows } from "./rows.ts";
import { terminalCurrents } from "./wiring.ts";

/** Adds further rows at a bus, about the state given. */
export type BusRows = (bus: number, state: Float64Array) => void;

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

  private writeTerminal(terminal: number, bus: number): void {
    const { terminalStart, atTerminal } = this.meters;
    for (let at = terminalStart[terminal]; at < terminalStart[terminal + 1]; at++) {
      this.writeReading(atTerminal[at], terminal, bus);
    }
  }
}
