/** Finds ids as people and spreadsheets write them: exactly, or else in another letter case or as another numeral. */
export class Ids {
  private readonly exact = new Map<string, number>();
  /** Null where two ids look alike. */
  private readonly loose = new Map<string, number | null>();
  /** Null where two have one name. */
  private readonly named = new Map<string, number | null>();

  /** An item is also found by its name, if no other has it as its id or name. */
  constructor(items: readonly { readonly id: string; readonly name?: string | null }[]) {
    items.forEach(({ id, name }, position) => {
      // A name that is a numeral would make a mistyped id stand for another item.
      if (name && /\p{L}/u.test(name)) this.named.set(looseKey(name), this.named.has(looseKey(name)) ? null : position);
      const key = looseKey(id);
      this.exact.set(id, position);
      this.loose.set(key, this.loose.has(key) ? null : position);
    });
  }

  hasExactly(text: string): boolean {
    return this.exact.has(text);
  }

  positionOf(text: string): number | undefined {
    const exact = this.exact.get(text) ?? this.exact.get(text.trim());
    if (exact !== undefined) return exact;
    const key = looseKey(text);
    return (this.loose.has(key) ? this.loose : this.named).get(key) ?? undefined;
  }
}

/** "007" and "7.0" are 7, and "1,001" is 1001. CGMES writes an mRID with or without an underscore before it. */
function looseKey(id: string): string {
  return id
    .trim()
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^_(?=[\da-f-]{32,}$)/, "")
    .replace(/^[1-9]\d{0,2}(?:[, ']\d{3})+$/, (number) => number.replace(/\D/g, ""))
    .replace(/^(\d+)(?:[.,]0{1,2})?$/, (_, digits: string) => digits.replace(/^0+(?=\d)/, ""));
}
