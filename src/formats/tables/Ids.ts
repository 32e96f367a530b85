import { isMrid } from "../../grid/labels.ts";

/** Finds ids as people and spreadsheets write them: exactly, or else in another letter case or as another numeral. */
export class Ids {
  private readonly exact = new Map<string, number[]>();
  private readonly loose = new Map<string, number[]>();
  private readonly named = new Map<string, number[]>();

  /** An item is also found by its name, if no other has that as its id. */
  constructor(items: readonly { readonly id?: string; readonly name?: string | null }[]) {
    const add = (index: Map<string, number[]>, key: string, position: number): void => {
      if (!index.get(key)?.push(position)) index.set(key, [position]);
    };
    items.forEach(({ id, name }, position) => {
      if (id === undefined) return;
      add(this.exact, id, position);
      add(this.loose, looseKey(id), position);
      // A name that is a numeral would make a mistyped id stand for another item. No mRID is mistyped so.
      if (name?.trim() && (/\p{L}/u.test(name) || isMrid(id))) add(this.named, looseKey(name), position);
    });
  }

  hasExactly(text: string): boolean {
    return this.exact.has(text);
  }

  /** Undefined unless just one item goes by it. */
  positionOf(text: string): number | undefined {
    const positions = this.positionsOf(text);
    return positions.length === 1 ? positions[0] : undefined;
  }

  /** All the items that may be meant. */
  positionsOf(text: string): readonly number[] {
    const exact = this.exact.get(text) ?? this.exact.get(text.trim());
    if (exact) return exact;
    const key = looseKey(text);
    return this.loose.get(key) ?? this.named.get(key) ?? [];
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
