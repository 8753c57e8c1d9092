/** @typedef {import("./types").Pyodide} Pyodide */

/** The bridge's side of `junit_pyodide._host`. Python calls the methods of this class. */
class PythonPort {
  /**
   * @param {import("./channel.js").Channel} channel
   * @param {import("./streams.js").Streams} streams
   */
  constructor(channel, streams) {
    this.channel = channel;
    this.streams = streams;
    /** @type {Uint8Array[]} */
    this.blobs = [];
    /**
     * Bytecode that Java has sent ahead, by key.
     *
     * @type {Map<string, Uint8Array>}
     */
    this.codes = new Map();
  }

  /**
   * @param {string} text
   * @param {Pyodide[]} blobs  Python's `bytes` objects
   */
  send(text, ...blobs) {
    borrow(blobs, (views) => this.channel.send(text, views));
  }

  /**
   * @param {string} text
   * @param {Pyodide[]} blobs
   */
  call(text, ...blobs) {
    return borrow(blobs, (views) => this.channel.call(text, views)).text;
  }

  /**
   * What Java's cache has under a key.
   *
   * @param {string} key
   */
  bytecode(key) {
    if (!this.codes.has(key)) {
      const { text, blobs } = this.channel.call(JSON.stringify({ t: "bytecode", key }));
      for (const [index, each] of JSON.parse(text).keys.entries()) {
        this.codes.set(each, blobs[index]);
      }
    }
    const code = this.codes.get(key);
    this.codes.delete(key);
    return code;
  }

  /**
   * A blob of the last request. Each can be taken once.
   *
   * @param {number} index
   */
  take(index) {
    const blob = this.blobs[index];
    delete this.blobs[index];
    return blob;
  }

  repairStreams() {
    this.streams.repair();
  }
}

/**
 * @template T
 * @param {Pyodide[]} blobs
 * @param {(views: Uint8Array[]) => T} use
 */
function borrow(blobs, use) {
  const buffers = blobs.map((blob) => blob.getBuffer("u8"));
  try {
    return use(buffers.map((buffer) => buffer.data));
  } finally {
    for (const buffer of buffers) {
      buffer.release();
    }
  }
}

exports.PythonPort = PythonPort;
