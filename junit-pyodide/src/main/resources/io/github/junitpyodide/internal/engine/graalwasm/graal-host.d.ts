/** A Java `ByteBuffer`, of which GraalJS can make an `ArrayBuffer` without a copy. */
export type ByteBuffer = object;

/** The methods of GraalHost.java. */
export interface GraalHost {
  send(frame: ArrayBufferLike): void;
  awaitReply(): ByteBuffer;
  signals(): ByteBuffer;
  read(location: string): ByteBuffer;
  exists(location: string): boolean;
  /** Evaluates a script. For an ES module, returns its exports. */
  evaluate(location: string): { default?: unknown };
  random(count: number): ByteBuffer;
  wasmFrames(error: unknown): string;
  now(): number;
  schedule(id: number, millis: number): void;
  cancel(id: number): void;
  atob(text: string): string;
  btoa(text: string): string;
  resolve(url: string, base: string): string;
}

/** The methods of GraalLowering.java. */
export interface GraalLowering {
  lower(buffer: ArrayBufferLike, offset: number, length: number): ByteBuffer | null;
  explain(buffer: ArrayBufferLike, offset: number, length: number): string;
}

/** The methods of GraalBuffers.java. */
export interface GraalBuffers {
  copy(
    source: ArrayBufferLike,
    from: number,
    target: ArrayBufferLike,
    to: number,
    length: number,
  ): void;
}
