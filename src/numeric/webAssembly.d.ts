// Node has WebAssembly, but TypeScript declares it only together with a browser's globals.
declare namespace WebAssembly {
  interface Global {
    value: number;
  }

  const Module: new (binary: Uint8Array) => object;
  const Memory: new (pages: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  const Instance: new (module: object, imports: object) => { readonly exports: Record<string, unknown> };
}
