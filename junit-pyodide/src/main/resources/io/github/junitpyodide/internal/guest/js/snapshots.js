const PAGE_BYTES = 65536;
/** At this offset, a snapshot's header holds the position at which the memory begins. */
const OFFSET_OF_START = 4;

/**
 * Gives an instance the memory that a snapshot needs. Pyodide 314 has a memory of its own, which
 * it does not grow, so it cannot restore a snapshot that is larger than its first size.
 *
 * @param {WebAssembly.Instance} instance
 * @param {Uint8Array} snapshot
 */
function growMemoryFor({ exports: { memory } }, snapshot) {
  if (memory instanceof WebAssembly.Memory) {
    const start = new DataView(snapshot.buffer, snapshot.byteOffset).getUint32(
      OFFSET_OF_START,
      true,
    );
    const missing = snapshot.length - start - memory.buffer.byteLength;
    if (missing > 0) {
      memory.grow(Math.ceil(missing / PAGE_BYTES));
    }
  }
}

exports.growMemoryFor = growMemoryFor;
