/** @typedef {import("./types").Pyodide} Pyodide */

const CACHE = "/dev/junit-pyodide-bytecode";
/** This is far above the numbers that Emscripten and Pyodide give to devices. */
const MAJOR_NUMBER = 240;
const SPACE = 32;

/**
 * Returns a device that gives access to Java's cache of bytecode. To load code, write its key and
 * then read. To store code, write its key, a space and the code in one call.
 *
 * @param {import("./channel.js").Channel} channel
 */
function cacheDevice(channel) {
  /** @type {Uint8Array} */
  let unread = new Uint8Array(0);
  /** @typedef {(stream: unknown, heap: Int8Array, offset: number, length: number) => number} Transfer */
  return {
    /** @type {Transfer} */
    write(_, heap, offset, length) {
      const bytes = new Uint8Array(heap.buffer, heap.byteOffset + offset, length);
      const end = bytes.indexOf(SPACE);
      const key = String.fromCharCode(...bytes.subarray(0, end < 0 ? length : end));
      if (end < 0) {
        const { answer, blobs } = channel.ask({ type: "askBytecode", key }, ["bytecode"]);
        unread = blobs[answer.keys.indexOf(key)] ?? new Uint8Array(0);
      } else {
        channel.send({ type: "compiled", key }, [bytes.subarray(end + 1)]);
      }
      return length;
    },
    /** @type {Transfer} */
    read(_, heap, offset, length) {
      const part = unread.subarray(0, length);
      new Uint8Array(heap.buffer, heap.byteOffset).set(part, offset);
      unread = unread.subarray(part.length);
      return part.length;
    },
  };
}

/** A `sitecustomize.py` that is in force while Python starts, in releases that have `fsInit`. */
class Customization {
  /**
   * @param {string} source  empty for none
   * @param {import("./channel.js").Channel | undefined} channel  if Java's cache serves the boot
   */
  constructor(source, channel) {
    this.channel = channel;
    this.source = source;
    this.path = "";
  }

  options() {
    /** @param {Pyodide} FS */
    const fsInit = async (FS) => {
      // Pyodide 0.27 creates site-packages just after it has called `fsInit`.
      await undefined;
      const python = FS.readdir("/lib").find((/** @type {string} */ name) =>
        /^python\d+\.\d+$/.test(name),
      );
      this.path = `/lib/${python}/site-packages/sitecustomize.py`;
      FS.writeFile(this.path, this.source);
      if (this.channel && !FS.analyzePath(CACHE).exists) {
        FS.registerDevice(FS.makedev(MAJOR_NUMBER, 0), cacheDevice(this.channel));
        FS.mkdev(CACHE, FS.makedev(MAJOR_NUMBER, 0));
      }
    };
    return this.source ? { fsInit } : {};
  }

  /** @param {Pyodide} pyodide */
  remove({ FS, _api: { sys } }) {
    if (this.path) {
      FS.unlink(this.path);
      if (this.channel) {
        FS.unlink(CACHE);
      }
      sys.modules.pop("sitecustomize", undefined)?.undo();
    }
  }
}

exports.Customization = Customization;
