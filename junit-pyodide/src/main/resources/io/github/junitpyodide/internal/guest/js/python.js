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
     * Kept apart, since Python can ask Java something while it still reads a request's values.
     *
     * @type {Uint8Array | undefined}
     */
    this.answer = undefined;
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
    const reply = borrow(blobs, (views) => this.channel.call(text, views));
    [this.answer] = reply.blobs;
    return reply.text;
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
