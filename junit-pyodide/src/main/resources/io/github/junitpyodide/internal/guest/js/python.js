/** @typedef {import("./types").Pyodide} Pyodide */

const decoder = new TextDecoder();
const encoder = new TextEncoder();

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
     * The bytecode that Java has sent before Python asked for it, by key.
     *
     * @type {Map<string, Uint8Array>}
     */
    this.codes = new Map();
  }

  /** @param {Pyodide[]} parts  The JSON, as a string or `bytes`, then the blobs */
  send(...parts) {
    withViews(parts, (views) => this.channel.sendParts(views));
  }

  /** @param {Pyodide[]} parts */
  ask(...parts) {
    return withViews(parts, (views) => this.channel.askParts(views)).text;
  }

  /**
   * Returns the bytecode that Java's cache has under a key.
   *
   * @param {Pyodide} encodedKey
   */
  bytecode(encodedKey) {
    const key = withViews([encodedKey], ([view]) => decoder.decode(view));
    if (!this.codes.has(key)) {
      const { answer, blobs } = this.channel.ask({ type: "askBytecode", key }, ["bytecode"]);
      for (const [index, each] of answer.keys.entries()) {
        this.codes.set(each, blobs[index]);
      }
    }
    const code = this.codes.get(key);
    this.codes.delete(key);
    return code;
  }

  /**
   * Returns a blob of the last request. Each blob can be taken once.
   *
   * @param {number} index
   */
  take(index) {
    const blob = this.blobs[index];
    delete this.blobs[index];
    return blob;
  }

  /**
   * @param {Pyodide} target  a `bytearray` of the same length
   * @param {Uint8Array} source
   */
  copyInto(target, source) {
    withViews([target], ([view]) => view.set(source));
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
function withViews(blobs, use) {
  const buffers = blobs.map((blob) =>
    typeof blob === "string" ? { data: encoder.encode(blob), release() {} } : blob.getBuffer("u8"),
  );
  try {
    return use(buffers.map((buffer) => buffer.data));
  } finally {
    for (const buffer of buffers) {
      buffer.release();
    }
  }
}

exports.PythonPort = PythonPort;
