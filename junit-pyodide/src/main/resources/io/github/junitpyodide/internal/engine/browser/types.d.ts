import type { Host } from "../../guest/js/types.js";

/** What BrowserPage.java says of a guest. A location is relative to the scripts' directory. */
export interface Start {
  mainThread: boolean;
  /** The location of the runtime's directory. */
  runtime: string;
  /** The location at which the guest polls, if it cannot share memory with the page. */
  mailbox: string | null;
}

/** What a guest is made of. One page loads it once for all its guests. */
export interface Code {
  loader: string;
  modules: Record<string, string>;
  /** Missing if it did not compile. Pyodide will meet the same error, and the guest reports it. */
  wasm: WebAssembly.Module | undefined;
}

/** How a guest that blocks or computes hears from Java. */
export type Inbox = Pick<Host, "awaitReply" | "signals">;

/** A guest, as the page sees it. Only one that shares memory gets replies and signals from it. */
export interface Guest {
  request(frame: Uint8Array): void;
  reply?(frame: Uint8Array): void;
  signal?(number: number): void;
  stop(): void;
}

/** What a guest tells the page. */
export interface Listener {
  onFrame(frame: Uint8Array): void;
  onEnd(reason: string): void;
}
