// biome-ignore lint/suspicious/noExplicitAny: a value of whichever wasm type a tag names
export type WasmValue = any;

/** An exception as lowered code holds it. The box lets `null` be thrown. */
export interface Thrown {
  value: unknown;
  /** Set if the value is a `WebAssembly.Exception`. */
  tag?: object;
  /** Integers and references, as ExceptionValues.java stores them. */
  payload: WasmValue[];
}

/** What wasm-tags.js gives. */
export interface Tags {
  /** A new `WebAssembly.Tag`. */
  define(parameters: string[]): object;
  /** The types of a tag's payload, if the value is a tag. */
  parametersOf(value: unknown): string[] | undefined;
  /** A new `WebAssembly.Exception`, whose payload is still empty. */
  create(tag: object): Thrown;
  box(value: unknown): Thrown;
}

/** What HostManifest.java writes. */
export interface Manifest {
  tags: string[][];
  imports: { position: number; module: string; name: string }[];
  exports: { position: number; name: string; tag: number }[];
  start: number;
}

/** A lowered module, with the interface that the original had. */
export interface LoweredModule {
  imports(): object[];
  exports(): { name: string }[];
  /** `construct` makes the engine's own instance. */
  instantiate(imports: unknown, construct: () => WebAssembly.Instance): WebAssembly.Instance;
}

/** What wasm-api.js needs of Java. */
export interface Lowering {
  /** The lowered module, or null if the engine is to compile the bytes as they are. */
  lower(bytes: Uint8Array): BufferSource | null;
  /** Why the engine refused these bytes, if they use a feature that it lacks; else empty. */
  explain(bytes: Uint8Array): string;
}
