import { quoted } from "../../grid/checkText.ts";
import type { Coordinates } from "../../grid/grid.ts";
import { LineFault } from "../LineFaults.ts";
import type { Equipment, EquipmentType, RawCase } from "./RawCase.ts";
import type { RawLine } from "./RawLine.ts";
import type { RawRecord } from "./readSections.ts";

const SINGLE_BUS_TYPES: readonly EquipmentType[] = ["L", "F", "M", "S", "I", "D", "V", "N", "A"];

/**
 * Adds a substation's nodes, and notes where equipment meets them. A bus's first node in service is the bus itself.
 * Returns the step that adds the switching devices, which come last among the branches.
 */
export function readSubstation([header, ...rest]: RawRecord, raw: RawCase): () => void {
  const { grid, faults } = raw;
  const substation = header.code(0, "IS", [1, Infinity]);
  const location = { substation: grid.addSubstation(String(substation), header.text(1), coordinatesOf(header)) };
  const lists: RawLine[][] = [[]];
  for (const line of rest) {
    if (line.endsSection) lists.push([]);
    else lists[lists.length - 1].push(line);
  }
  const [nodeLines, deviceLines, terminalLines] = lists;

  const nodes = new Map<number, number>();
  const busesTaken = new Set<number>();
  const addNode = (record: RawLine): void => {
    const node = record.code(0, "NI", [1, Infinity]);
    if (nodes.has(node)) throw new LineFault(record.line, `substation ${substation} has node ${node} twice.`);
    const bus = grid.findBus(record.line, record.busNumber(2, "I"), `node ${node}`);
    const inService = record.inService(3, "STATUS");
    grid.locate(bus, location);
    if (inService && !busesTaken.has(bus)) {
      busesTaken.add(bus);
      nodes.set(node, bus);
      return;
    }
    const whole = grid.bus(bus);
    const isolated = !inService || grid.isIsolated(bus);
    const entry = { ...whole, id: `${whole.id}_n${node}`, name: record.text(1), isReference: false, isolated };
    nodes.set(node, grid.addBus(record.line, entry));
  };
  const nodeAt = (record: RawLine, index: number, name: string): number => {
    const node = record.number(index, name);
    const bus = nodes.get(node);
    if (bus === undefined) throw new LineFault(record.line, `substation ${substation} has no node ${node}.`);
    return bus;
  };
  const addDevice = (record: RawLine): void => {
    raw.addSwitchingDevice(record, {
      id: raw.uniqueId(
        record,
        `sub${substation}`,
        record.number(0, "NI"),
        record.number(1, "NJ"),
        record.identifier(2),
      ),
      name: record.text(3),
      from: nodeAt(record, 0, "NI"),
      to: nodeAt(record, 1, "NJ"),
      x: record.number(7, "X", 0),
      rating: raw.rating(record, 8),
      closed: record.code(5, "STATUS", [0, 2], 1) !== 0,
    });
  };

  for (const record of nodeLines) faults.attempt(() => addNode(record));
  for (const record of terminalLines) {
    faults.attempt(() => raw.connect(record.busNumber(0, "I"), equipmentAt(record), nodeAt(record, 1, "NI")));
  }
  return () => {
    for (const record of deviceLines) faults.attempt(() => addDevice(record));
  };
}

/** Zeros are the format's default, and no place. */
function coordinatesOf(header: RawLine): Coordinates | undefined {
  const [y, x] = [header.optional(2), header.optional(3)];
  return Math.abs(y) <= 90 && Math.abs(x) <= 180 && (x !== 0 || y !== 0) ? { x, y, geographic: true } : undefined;
}

function equipmentAt(terminal: RawLine): Equipment {
  const letter = terminal.text(2).toUpperCase();
  const type = SINGLE_BUS_TYPES.find((known) => known === letter);
  if (type) return { type, id: terminal.identifier(3) };
  if (letter === "B" || letter === "2") {
    return { type: "B", id: terminal.identifier(4), others: [terminal.busNumber(3, "J")] };
  }
  if (letter === "3") {
    return { type: "B", id: terminal.identifier(5), others: [terminal.busNumber(3, "J"), terminal.busNumber(4, "K")] };
  }
  throw new LineFault(terminal.line, `${quoted(letter)} is not a type of terminal.`);
}
