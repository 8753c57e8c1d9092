// biome-ignore lint/suspicious/noExplicitAny: a value of whichever wasm type a tag names
export type WasmValue = any;

/** An exception as lowered code holds it. The box lets `null` be thrown. */
export interface Thrown {
  value: unknown;
  /** The exception's tag, if the value is a `WebAssembly.Exception`. */
  tag?: object;
  /** Integers and references, as ExceptionValues.java stores them. */
  payload: WasmValue[];
}

/** The functions that wasm-tags.js returns. */
export interface Tags {
  /** Returns a new `WebAssembly.Tag`. */
  define(parameters: string[]): object;
  /** Returns the types of a tag's payload, or undefined if the value is not a tag. */
  parametersOf(value: unknown): string[] | undefined;
  /** Returns a new `WebAssembly.Exception`, whose payload is still empty. */
  create(tag: object): Thrown;
  box(value: unknown): Thrown;
}

/** The description of a lowered module that HostManifest.java writes. */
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
  /** Creates an instance. `construct` makes the engine's own instance. */
  instantiate(imports: unknown, construct: () => WebAssembly.Instance): WebAssembly.Instance;
}

/** The functions that wasm-api.js needs from Java. */
export interface Lowering {
  /** Returns the lowered module, or null if the engine is to compile the bytes as they are. */
  lower(bytes: Uint8Array): BufferSource | null;
  /** Names the feature of these bytes that the engine lacks, or returns an empty string. */
  explain(bytes: Uint8Array): string;
}
