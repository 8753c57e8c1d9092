import type { Host } from "../../guest/js/types.js";

/** A guest's settings from BrowserPage.java. Locations are relative to the scripts' directory. */
export interface Start {
  mainThread: boolean;
  /** The location of the runtime's directory. */
  runtime: string;
  /** The location at which the guest polls, if it cannot share memory with the page. */
  mailbox: string | null;
}

/** The code from which guests start. A page loads it once for all its guests. */
export interface Code {
  loader: string;
  modules: Record<string, string>;
  /** The compiled runtime, unless compiling failed. The guest then meets and reports that error. */
  wasm: WebAssembly.Module | undefined;
}

/** The means by which a blocked or busy guest gets replies and signals from Java. */
export type Inbox = Pick<Host, "awaitReply" | "signals">;

/** A guest, as the page sees it. The page passes replies and signals only if they share memory. */
export interface Guest {
  request(frame: Uint8Array): void;
  reply?(frame: Uint8Array): void;
  signal?(number: number): void;
  stop(): void;
}

/** The page's callbacks for a guest's frames and for its end. */
export interface Listener {
  onFrame(frame: Uint8Array): void;
  onEnd(reason: string): void;
}
