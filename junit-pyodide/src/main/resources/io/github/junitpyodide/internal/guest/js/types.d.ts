/** The services that an engine gives the bridge. */
export interface Host {
  /** Passes a frame to Java. The caller does not touch the bytes again. */
  send(frame: Uint8Array): void;
  /** Blocks until Java replies, and returns the reply's frame. */
  awaitReply(): Uint8Array;
  /** Java writes a signal's number to element 0, from another thread. */
  signals: { 0: number } | Int32Array;
  /** Reads a file that Java has exposed. */
  read(location: string): Promise<Uint8Array>;
  /** Returns the wasm frames of an error, on an engine whose stack traces lack them. */
  wasmFrames?(error: unknown): string;
  /** Calls the distribution's `loadPyodide`, and `prepare` before Pyodide gets its instance. */
  loadPyodide(options: object, prepare: PrepareInstance): Promise<Pyodide>;
}

export type PrepareInstance = (instance: WebAssembly.Instance) => Promise<void>;

/** The entry points that the bridge gives an engine. */
export interface Bridge {
  /** Takes a request's frame. */
  receive(frame: Uint8Array): void;
  /** Takes an error that no JavaScript caught. */
  uncaught(error: unknown): void;
}

/** An object whose properties belong to an engine or a script, and not to the protocol. */
// biome-ignore lint/suspicious/noExplicitAny: nothing declares these properties
export type Fields = Record<string, any>;

// Request.java, HostAnswer.java and GuestMessage.java explain the fields of the protocol.

export interface BootSetup {
  env: Record<string, string>;
  jspi: boolean;
  root: string;
  site: string;
  usesCache: boolean;
  paths: string[];
}

export interface LoadLibraries {
  type: "loadLibraries";
  fileName: string;
  sharedLibrary: boolean;
  imports: Record<string, string[]>;
  last: boolean;
}

export interface TreeEntry {
  name: string;
  kind: "file" | "directory" | "link";
  id: number;
  mode: number;
  size: number;
  modified: number;
  target: string;
}

/** The requests that the bridge serves itself. */
export type BridgeRequest =
  | ({ type: "snapshot"; portable: boolean; plain: string | null } & BootSetup)
  | ({ type: "boot"; snapshot: string | null } & BootSetup)
  | { type: "writeFiles"; paths: string[]; packages: string[] }
  | { type: "writeFilePart"; path: string; offset: number; fileSize: number }
  | { type: "setLinksAndModes"; links: Record<string, string>; executables: string[] }
  | { type: "mountTree"; entries: TreeEntry[]; workingDirectory: string | null }
  | { type: "readFile"; path: string }
  | { type: "listFiles"; path: string }
  | LoadLibraries;

/** The requests for Python that the bridge also reads. Python checks all of its requests. */
export type PythonRequest =
  { type: "interrupt" } | { type: "runBody"; file: string; source: string };

/** The modes of the streams. Each array has an element for each of the file descriptors 0 to 2. */
export interface StreamModes {
  tty: boolean[];
  handled: boolean[];
}

export interface Envelope {
  id: number;
  request: BridgeRequest | PythonRequest;
  context: StreamModes & { scopes: number[]; body: { save: boolean } | null };
}

export type HostAnswer =
  | { type: "proceed" }
  | { type: "errno"; errno: string }
  | { type: "stdin" }
  | { type: "entries"; entries: TreeEntry[]; mounts: TreeEntry[] }
  | { type: "fileBytes" }
  | { type: "bytecode"; keys: string[] };

export type RequestResult =
  | { type: "none" }
  | {
      type: "runtime";
      version: string;
      python: string;
      emscripten: string;
      pyemscriptenAbi: string | null;
      pyodideAbi: string | null;
      jspi: boolean;
    }
  | { type: "binary" }
  | { type: "listing"; entries: string[] }
  | { type: "errno"; errno: string }
  | { type: "libraries"; failure: string | null; unresolved: Record<string, string[]> };

export interface CodeLocation {
  file: string;
  line: number;
  module: string | null;
  function: string | null;
  text: string;
}

export type CrashCause = "exit" | "stack_overflow" | "out_of_memory" | "other";

/** The bridge's messages that have no answer. */
export type Notice =
  | { type: "compiled"; key: string }
  | {
      type: "done";
      id: number;
      result: RequestResult;
      errors: [];
      unseen: [];
      trace: [];
      coverage: [];
    }
  | {
      type: "crashed";
      cause: CrashCause;
      error: string;
      status: number | null;
      pythonFrames: CodeLocation[];
      wasmFrames: string[];
    }
  | { type: "printed"; fd: number }
  | { type: "uncaughtError"; scope: number; error: string };

export type Question =
  | { type: "readStdin"; size: number }
  | { type: "writeToHandler"; fd: number }
  | { type: "sync" }
  | { type: "listDirectory"; id: number }
  | { type: "readHostFile"; id: number; offset: number; length: number }
  | { type: "askBytecode"; key: string };

/** A frame's JSON, and its other parts. */
export interface Decoded {
  text: string;
  blobs: Uint8Array[];
}

/** Pyodide's API, with the private parts, which differ between releases. */
// biome-ignore lint/suspicious/noExplicitAny: Pyodide ships no types for these
export type Pyodide = any;
