/** Above the rounding of a change of base, and below any change that a person makes. */
const TOLERANCE = 1e-12;

/** Whether two pieces of plain data are equal but for rounding, and for the fields that are `ignored`. */
export function alike(one: unknown, other: unknown, ignored: readonly string[] = []): boolean {
  if (typeof one === "number" && typeof other === "number") {
    return one === other || Math.abs(one - other) <= TOLERANCE * Math.abs(one);
  }
  if (!isRecord(one) || !isRecord(other)) return (one ?? null) === (other ?? null);
  return Object.keys({ ...one, ...other }).every((key) => ignored.includes(key) || alike(one[key], other[key]));
}

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null;
}
