import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside the components, any of which may follow it. */
export class Store<Value> {
  private current: Value;
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(value: Value) {
    this.current = value;
  }

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    if (value === this.current) return;
    this.current = value;
    for (const listener of this.listeners) listener(value);
  }

  /** Calls the listener now and on every change. Returns the way to stop. */
  follow(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    listener(this.current);
    return () => void this.listeners.delete(listener);
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  const [, setSeen] = useState(store.value);
  useLayoutEffect(() => store.follow(setSeen), [store]);
  return store.value;
}
