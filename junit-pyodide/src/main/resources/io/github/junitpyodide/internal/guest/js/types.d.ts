/** What an engine gives the bridge. */
export interface Host {
  /** Passes a frame to Java. The caller does not touch the bytes again. */
  send(frame: Uint8Array): void;
  /** Blocks until Java replies, and returns the reply's frame. */
  awaitReply(): Uint8Array;
  /** Java writes a signal's number to element 0, from another thread. */
  signals: { 0: number } | Int32Array;
  /** Reads a file that Java has exposed. */
  read(location: string): Promise<Uint8Array>;
  /** The wasm frames of an error, if its own stack lacks them. */
  wasmFrames?(error: unknown): string;
  /** Calls the distribution's `loadPyodide`. */
  loadPyodide(options: object): Promise<Pyodide>;
}

/** What the bridge gives an engine. */
export interface Bridge {
  /** Takes a request's frame. */
  receive(frame: Uint8Array): void;
  /** Takes an error that no JavaScript caught. */
  uncaught(error: unknown): void;
}

/** The JSON part of a message. */
// biome-ignore lint/suspicious/noExplicitAny: the fields depend on the message's type
export type Fields = Record<string, any>;

export interface Message {
  text: string;
  blobs: Uint8Array[];
}

/** Pyodide's API, with the private parts, which differ between releases. */
// biome-ignore lint/suspicious/noExplicitAny: Pyodide ships no types for these
export type Pyodide = any;
