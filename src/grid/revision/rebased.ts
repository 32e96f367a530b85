import type { Admittance, Branch, BranchParameters, Grid } from "../grid.ts";

/** The same network per unit on another power base. */
export function rebased(grid: Grid, baseMva: number): Grid {
  if (baseMva === grid.baseMva) return grid;
  // Powers, currents and admittances are multiplied by this, and impedances are divided by it.
  const factor = grid.baseMva / baseMva;
  const admittance = ({ g, b }: Admittance): Admittance => ({ g: g * factor, b: b * factor });
  const parameters = ({ r, x, fromShunt, toShunt, tap, shift }: BranchParameters): BranchParameters => ({
    ...{ r: r / factor, x: x / factor, tap, shift },
    ...{ fromShunt: admittance(fromShunt), toShunt: admittance(toShunt) },
  });
  const branch = ({ tapChanger, rating, ...rest }: Branch): Branch => ({
    ...rest,
    ...parameters(rest),
    ...(tapChanger && { tapChanger: { ...tapChanger, steps: tapChanger.steps.map(parameters) } }),
    ...(rating && {
      rating: {
        ...rating,
        ...(rating.from !== undefined && { from: rating.from * factor }),
        ...(rating.to !== undefined && { to: rating.to * factor }),
      },
    }),
  });
  return {
    ...grid,
    baseMva,
    buses: grid.buses.map((bus) => ({ ...bus, shunt: admittance(bus.shunt) })),
    branches: grid.branches.map(branch),
    shunts: grid.shunts.map((shunt) => ({ ...shunt, sections: shunt.sections.map(admittance) })),
    injectors: grid.injectors.map((injector) => ({ ...injector, p: injector.p * factor, q: injector.q * factor })),
  };
}
