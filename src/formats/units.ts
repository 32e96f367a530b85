/** One per unit of current in a three-phase grid whose base voltage is measured between phases. */
export function baseKiloamps(baseMva: number, baseKv: number): number {
  return baseMva / (Math.sqrt(3) * baseKv);
}
