import { Faults } from "../grid/errors.ts";
import { describeBranch, type Grid, type Injector } from "../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../grid/sensor.ts";

/** A generator's limits are not part of a grid, so they are written wide enough never to bind, in MW or Mvar. */
const NO_LIMIT = 99999;

/**
 * Writes a MATPOWER case that `readModel` reads back as the same network, in the same order.
 * Branch ids become row numbers, a bus's loads become one, converters become generators, and taps and
 * banks stay where they stand. A branch's rating is that of its weaker end, in MVA at nominal voltage.
 * Refuses what the format cannot hold.
 */
export function writeMatpower(grid: Grid): string {
  requireWritable(grid);
  const { baseMva, buses, branches } = grid;
  const injectorsAt = buses.map((): Injector[] => []);
  for (const injector of grid.injectors) injectorsAt[injector.bus].push(injector);
  const setpointAt = injectorsAt.map((all) => all.find((one) => one.voltageSetpoint !== null)?.voltageSetpoint);

  const busRows = buses.map(({ id, isReference, shunt, storedMagnitude, storedAngle, baseKv, ...limits }, bus) => {
    const band = [limits.highestVoltage ?? "Inf", limits.lowestVoltage ?? 0];
    const loads = injectorsAt[bus].filter(isPlainLoad);
    const [mw, mvar] = (["p", "q"] as const).map((part) => loads.reduce((total, load) => total - load[part], 0));
    const type = isReference ? 3 : setpointAt[bus] === undefined ? 1 : 2;
    const powers = [mw, mvar, shunt.g, shunt.b].map((power) => power * baseMva);
    return [id, type, ...powers, 1, storedMagnitude, storedAngle * DEGREES_PER_RADIAN, baseKv ?? 0, 1, ...band];
  });
  const generatorRows = grid.injectors
    .filter((injector) => !isPlainLoad(injector))
    .map(({ bus, p, q }) => {
      const output = [p * baseMva, q * baseMva];
      return [buses[bus].id, ...output, NO_LIMIT, -NO_LIMIT, setpointAt[bus] ?? 1, baseMva, 1, NO_LIMIT, -NO_LIMIT];
    });
  const branchRows = branches.map(({ kind, from, to, r, x, fromShunt, tap, shift, closed, rating }) => {
    const mva = rating ? Math.min(rating.from ?? Infinity, rating.to ?? Infinity) * baseMva : 0;
    const winding = [kind === "TRANSFORMER" || tap !== 1 ? tap : 0, shift * DEGREES_PER_RADIAN];
    return [buses[from].id, buses[to].id, r, x, 2 * fromShunt.b, mva, 0, 0, ...winding, closed ? 1 : 0, -360, 360];
  });
  const names = buses.map(({ name }) => `\t'${(name ?? "").replaceAll("'", "''")}';`);

  return [
    "function mpc = gridtruth_case",
    "mpc.version = '2';",
    `mpc.baseMVA = ${baseMva};`,
    table("bus", "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", busRows),
    table("gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin", generatorRows),
    table("branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", branchRows),
    buses.some(({ name }) => name !== null) ? `\nmpc.bus_name = {\n${names.join("\n")}\n};\n` : "",
  ].join("\n");
}

/** A load of zero would vanish in the bus table, and its bus would be taken never to inject. */
function isPlainLoad({ kind, p, q }: Injector): boolean {
  return kind === "LOAD" && (p !== 0 || q !== 0);
}

function table(name: string, columns: string, rows: readonly (readonly (string | number)[])[]): string {
  const body = rows.map((row) => `\t${row.join("\t")};\n`).join("");
  return `\n%\t${columns.replaceAll(" ", "\t")}\nmpc.${name} = [\n${body}];`;
}

function requireWritable(grid: Grid): void {
  const faults = new Faults();
  for (const { id } of grid.buses) {
    if (!/^(0|[1-9]\d*)$/.test(id)) faults.add(`MATPOWER numbers its buses, so it cannot hold bus "${id}".`);
  }
  grid.branches.forEach(({ fromShunt, toShunt }, branch) => {
    if (fromShunt.g === 0 && toShunt.g === 0 && fromShunt.b === toShunt.b) return;
    faults.add(`${describeBranch(grid, branch)} has shunts other than even charging, which MATPOWER cannot hold.`);
  });
  faults.throwIfAny();
}
