// An array here is only an address, so nothing checks an index. `instantiate` in ../kernel.ts lays the arrays out.

@unmanaged
export class Floats {
  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this.from(index)));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this.from(index)), value);
  }

  /** The rest of the array. A constant index into it costs no arithmetic. */
  @inline
  from(index: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + (index << 3));
  }

  /** This element and the next. */
  @inline
  pair(index: i32): v128 {
    return v128.load(changetype<usize>(this.from(index)));
  }

  /** This element in both lanes. */
  @inline
  twice(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this.from(index)));
  }

  @inline
  setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this.from(index)), value);
  }

  @inline
  addPair(index: i32, value: v128): void {
    this.setPair(index, f64x2.add(this.pair(index), value));
  }

  @inline
  subtractPair(index: i32, value: v128): void {
    this.setPair(index, f64x2.sub(this.pair(index), value));
  }

  @inline
  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, length << 3);
  }
}

@unmanaged
export class Ints {
  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (index << 2));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (index << 2), value);
  }

  swap(one: i32, other: i32): void {
    const kept = this[one];
    this[one] = this[other];
    this[other] = kept;
  }
}

/** What a kernel's exported variables hold until `instantiate` sets them. */
export const NO_FLOATS = changetype<Floats>(0);
export const NO_INTS = changetype<Ints>(0);
