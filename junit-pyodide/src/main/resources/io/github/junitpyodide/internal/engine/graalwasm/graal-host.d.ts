/** A Java `ByteBuffer`, of which GraalJS can make an `ArrayBuffer` without a copy. */
export type ByteBuffer = object;

/** What GraalHost.java offers. */
export interface GraalHost {
  send(frame: ArrayBufferLike): void;
  awaitReply(): ByteBuffer;
  signals(): ByteBuffer;
  read(location: string): ByteBuffer;
  exists(location: string): boolean;
  /** For an ES module, gives its exports. */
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

/** What GraalLowering.java offers. */
export interface GraalLowering {
  lower(buffer: ArrayBufferLike, offset: number, length: number): ByteBuffer | null;
  explain(buffer: ArrayBufferLike, offset: number, length: number): string;
}

/** What GraalBuffers.java offers. */
export interface GraalBuffers {
  copy(
    source: ArrayBufferLike,
    from: number,
    target: ArrayBufferLike,
    to: number,
    length: number,
  ): void;
}
