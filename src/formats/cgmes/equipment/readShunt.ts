import type { Admittance } from "../../../grid/grid.ts";
import { scaled } from "../../admittance.ts";
import { MOST_STEPS } from "../../branchModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { BASE_MVA, type Conversion, inOrder, isInService } from "../Conversion.ts";

/** Its sections in are SV's, else SSH's, else the normal ones; and none while it is disconnected. */
export function readShunt(shunt: CimObject, conversion: Conversion): void {
  const { model, grid } = conversion;
  const terminal = conversion.onlyTerminalOf(shunt);
  const bus = conversion.buses.get(terminal);
  if (bus === undefined) return;
  const isOn = isInService(shunt) && conversion.isConnected(terminal);
  const admittanceIn = (object: CimObject, suffix: string = ""): Admittance =>
    scaled({ g: object.number(`g${suffix}`, 0), b: object.number(`b${suffix}`) }, conversion.kvOf(bus) ** 2 / BASE_MVA);
  if (shunt.type === "EquivalentShunt") {
    if (isOn) grid.addAdmittance(shunt, bus, admittanceIn(shunt));
    return;
  }

  const stated =
    model.solved(shunt, "SvShuntCompensatorSections", "ShuntCompensator", "sections") ??
    (shunt.has("sections") ? shunt.number("sections") : shunt.number("normalSections"));
  const count = Math.ceil(Math.max(shunt.number("maximumSections", 1), stated));
  if (stated < 0 || count > MOST_STEPS) throw shunt.fault(`has sections that are not from 0 to ${MOST_STEPS}`);
  const points = model.naming(shunt, "NonlinearShuntCompensatorPoint", "NonlinearShuntCompensator");
  const sections =
    shunt.type === "LinearShuntCompensator"
      ? Array<Admittance>(count).fill(admittanceIn(shunt, "PerSection"))
      : inOrder(points, "sectionNumber")
          .filter((point) => point.number("sectionNumber") > 0)
          .map((point) => admittanceIn(point));
  if (stated > sections.length) throw shunt.fault(`has ${stated} sections in, but points for only ${sections.length}`);
  grid.addShunt(shunt, { id: shunt.id, name: shunt.name, bus, sections, steps: isOn ? stated : 0 });
}
