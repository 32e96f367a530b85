/** Finds ids as people and spreadsheets write them: exactly, or else in another letter case or as another numeral. */
export class Ids {
  private readonly exact = new Map<string, number>();
  /** Null where two ids look alike. */
  private readonly loose = new Map<string, number | null>();

  constructor(items: readonly { readonly id: string }[]) {
    items.forEach(({ id }, position) => {
      const key = looseKey(id);
      this.exact.set(id, position);
      this.loose.set(key, this.loose.has(key) ? null : position);
    });
  }

  positionOf(text: string): number | undefined {
    return this.exact.get(text) ?? this.loose.get(looseKey(text)) ?? undefined;
  }
}

/** "007" and "7.0" are 7, and "1,001" is 1001. */
function looseKey(id: string): string {
  return id
    .trim()
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^[1-9]\d{0,2}(?:[, ']\d{3})+$/, (number) => number.replace(/\D/g, ""))
    .replace(/^(\d+)(?:[.,]0{1,2})?$/, (_, digits: string) => digits.replace(/^0+(?=\d)/, ""));
}
