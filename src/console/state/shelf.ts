export interface Shelf {
  readonly getItem: (name: string) => string | null;
  readonly setItem: (name: string, value: string) => void;
  readonly removeItem: (name: string) => void;
}

/** A part of the browser's storage. That may be full or forbidden, and the console then does without. */
export function shelf(part: string, storage: "localStorage" | "sessionStorage" = "localStorage"): Shelf {
  const keyOf = (name: string): string => `gridtruth:${part}:${name}`;
  return {
    getItem: (name) => attempt(() => window[storage].getItem(keyOf(name))),
    setItem: (name, value) => void attempt(() => window[storage].setItem(keyOf(name), value)),
    removeItem: (name) => void attempt(() => window[storage].removeItem(keyOf(name))),
  };
}

function attempt<Result>(access: () => Result): Result | null {
  try {
    return access();
  } catch {
    return null;
  }
}
