import { GridtruthError } from "../../grid/errors.ts";
import { append } from "./cim/CimModel.ts";
import type { CimObject } from "./cim/CimObject.ts";
import type { Conversion } from "./Conversion.ts";

/**
 * Names the profiles that are missing, going by what the files hold, since headers are often wrong. Each EQ file is
 * judged by itself, because an assembled model may lack the SSH or the TP of only one operator.
 */
export function checkProfiles(conversion: Conversion, name: string): void {
  const { model, faults, grid } = conversion;
  if (model.headers.length === 0) {
    const cure = "A MATPOWER, PSS/E or pandapower model is given as its one file, not in a zip or a folder.";
    throw new GridtruthError("BAD_USER_INPUT", `${name} holds no CGMES file. ${cure}`);
  }
  const boundaryFiles = new Set(model.headers.filter(({ profile }) => profile === "BOUNDARY").map((file) => file.name));
  const terminalsByFile = new Map<string, CimObject[]>();
  for (const terminal of model.all("Terminal")) {
    if (terminal.has("ConductingEquipment") && !boundaryFiles.has(terminal.file))
      append(terminalsByFile, terminal.file, terminal);
  }
  if (terminalsByFile.size === 0) {
    faults.add({ file: model.headers[0].name, line: 1 }, "no file holds equipment. Add the model's EQ file.");
  }
  for (const terminals of terminalsByFile.values()) {
    const [first] = terminals;
    if (!terminals.some((terminal) => terminal.has("ConnectivityNode") || terminal.has("TopologicalNode"))) {
      faults.add(first, `no file says where ${first.label} and the other terminals connect. Add the TP file.`);
    } else if (!terminals.some((terminal) => terminal.has("connected"))) {
      grid.warn(first, "this equipment has no SSH file, so its switches, taps and shunts stand as they normally do.");
    }
  }
  for (const object of model.undefinedObjects.filter(({ type }) => type !== "ControlArea")) {
    conversion.remark(object, "described here but defined in no file, so an EQ file or the boundary set is missing");
  }
  faults.throwIfAny();
}
