/**
 * Speeds up `set` between arrays of bytes, with which Pyodide moves snapshots and files. GraalJS
 * copies byte by byte if one array is signed and the other not, or if the target is a wasm memory.
 *
 * @param {import("./graal-host").GraalBuffers} java
 */
(java) => {
  const MIN_BYTES = 128;
  const nativeSet = Uint8Array.prototype.set;
  /** @type {WeakSet<ArrayBufferLike>} */
  const memories = new WeakSet();

  const bufferOf = Object.getOwnPropertyDescriptor(WebAssembly.Memory.prototype, "buffer")?.get;
  Object.defineProperty(WebAssembly.Memory.prototype, "buffer", {
    get() {
      const buffer = bufferOf?.call(this);
      memories.add(buffer);
      return buffer;
    },
  });

  /** @param {Int8Array | Uint8Array} view */
  const unsigned = (view) => new Uint8Array(view.buffer, view.byteOffset, view.length);

  /**
   * @this {Int8Array | Uint8Array}
   * @param {ArrayLike<number>} source
   */
  function set(source, offset = 0) {
    const isBulk =
      (source instanceof Uint8Array || source instanceof Int8Array) &&
      source.length >= MIN_BYTES &&
      Number.isInteger(offset) &&
      offset >= 0 &&
      offset + source.length <= this.length;
    if (!isBulk) {
      nativeSet.call(this, source, offset);
    } else if (memories.has(this.buffer)) {
      const { buffer, byteOffset, length } = source;
      java.copy(buffer, byteOffset, this.buffer, this.byteOffset + offset, length);
    } else {
      nativeSet.call(unsigned(this), unsigned(source), offset);
    }
  }

  for (const { prototype } of [Int8Array, Uint8Array]) {
    Object.defineProperty(prototype, "set", { value: set, writable: true, configurable: true });
  }
};
