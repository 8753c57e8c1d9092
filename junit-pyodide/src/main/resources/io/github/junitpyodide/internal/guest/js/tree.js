// Shows the host's files in the guest's in-memory file system. A node is an ordinary one whose
// content is fetched when it is first used, so writes, renames and deletes never reach the host.

/** @typedef {import("./types").Pyodide} Pyodide */
/** @typedef {import("./types").TreeEntry} TreeEntry */
/** @typedef {import("./types").Fields} FileNode */

const { repairLinks } = require("./files.js");

const TYPE_BITS = { file: 0o100000, directory: 0o040000 };
/** A file larger than this is read in parts of this size, until something needs all of it. */
const WINDOW_BYTES = 1 << 20;
const LONGEST_READ = 16 << 20;

/**
 * Makes the first use of a node's `contents` call `load`, which must assign them.
 *
 * @param {FileNode} node
 * @param {() => void} load
 * @param {FileNode} operations  replacements for the node's properties until then
 */
function defer(node, load, operations) {
  const { node_ops, stream_ops } = node;
  Object.assign(node, operations);
  Object.defineProperty(node, "contents", {
    configurable: true,
    get() {
      load();
      return node.contents;
    },
    set(value) {
      Object.defineProperty(node, "contents", { value, writable: true, enumerable: true });
      Object.assign(node, { node_ops, stream_ops });
    },
  });
}

/**
 * @param {FileNode} node
 * @param {number} time
 */
function setTimes(node, time) {
  Object.assign(
    node,
    "timestamp" in node ? { timestamp: time } : { atime: time, mtime: time, ctime: time },
  );
}

class HostTree {
  /**
   * @param {Pyodide} pyodide
   * @param {import("./channel.js").Channel} channel
   */
  constructor(pyodide, channel) {
    repairLinks(pyodide);
    this.FS = pyodide.FS;
    this.codes = pyodide.ERRNO_CODES;
    this.channel = channel;
    /**
     * The guest's directories that show a directory of the host.
     *
     * @type {WeakSet<FileNode>}
     */
    this.mounted = new WeakSet();
  }

  /** @param {TreeEntry[]} entries  named by their absolute paths */
  mount(entries) {
    for (const entry of entries) {
      const slash = entry.name.lastIndexOf("/");
      const above = entry.name.slice(0, slash) || "/";
      this.FS.mkdirTree(above);
      const { node } = this.FS.lookupPath(above, { follow: true });
      this.add(node, { ...entry, name: entry.name.slice(slash + 1) });
    }
  }

  /**
   * Adds an entry to a directory. A guest's file of that name stays, and directories are merged.
   *
   * @param {FileNode} parent
   * @param {TreeEntry} entry
   */
  add(parent, entry) {
    const { name, kind } = entry;
    if (Object.hasOwn(parent.contents, name)) {
      const present = parent.contents[name];
      if (kind === "directory" && this.FS.isDir(present.mode) && !this.mounted.has(present)) {
        this.deferDirectory(present, entry);
      }
      return;
    }
    const node =
      kind === "link"
        ? parent.node_ops.symlink(parent, name, entry.target)
        : parent.node_ops.mknod(parent, name, TYPE_BITS[kind] | entry.mode, 0);
    setTimes(node, entry.modified);
    if (kind === "directory") {
      this.deferDirectory(node, entry);
    } else if (kind === "file") {
      this.deferFile(node, entry);
    }
  }

  /**
   * @param {FileNode} node
   * @param {TreeEntry} entry
   */
  deferDirectory(node, { id }) {
    const { contents, node_ops } = node;
    const load = () => {
      const { answer } = this.channel.ask({ type: "listDirectory", id }, ["entries", "errno"]);
      if (answer.type === "errno") {
        throw new this.FS.ErrnoError(this.codes[answer.errno]);
      }
      const modified = node.timestamp ?? node.mtime;
      node.contents = contents;
      for (const entry of answer.entries) {
        this.add(node, entry);
      }
      setTimes(node, modified);
      this.mount(answer.mounts);
    };
    /** @type {(parent: FileNode, name: string) => FileNode} */
    const lookup = (parent, name) =>
      Object.hasOwn(node.contents, name) ? node.contents[name] : node_ops.lookup(parent, name);
    this.mounted.add(node);
    defer(node, load, { node_ops: { ...node_ops, lookup } });
  }

  /**
   * @param {FileNode} node
   * @param {TreeEntry} entry
   */
  deferFile(node, { id, size }) {
    const { node_ops, stream_ops } = node;
    /** @type {{ start: number, bytes: Uint8Array } | null} */
    let part = null;
    let isLoaded = false;
    /** @param {Uint8Array} bytes */
    const fill = (bytes) => {
      isLoaded = true;
      part = null;
      Object.assign(node, { contents: bytes, usedBytes: bytes.length });
    };
    const load = () => fill(this.readAll(id, size));

    /** @type {(file: FileNode, attributes: FileNode) => void} */
    const setattr = (file, attributes) => {
      if (attributes.size === 0) {
        fill(new Uint8Array(0));
      }
      node_ops.setattr(file, attributes);
    };
    /** @type {(stream: FileNode, to: Int8Array, at: number, length: number, position: number) => number} */
    const read = (stream, to, at, length, position) => {
      if (!isLoaded && size <= WINDOW_BYTES) {
        load();
      }
      if (isLoaded) {
        return stream_ops.read(stream, to, at, length, position);
      }
      let done = 0;
      while (done < length) {
        const start = position + done;
        if (!part || start < part.start || start >= part.start + part.bytes.length) {
          const wanted = Math.min(Math.max(length - done, WINDOW_BYTES), LONGEST_READ);
          part = { start, bytes: this.read(id, start, wanted) };
        }
        const bytes = part.bytes.subarray(start - part.start, position + length - part.start);
        if (bytes.length === 0) {
          break;
        }
        to.set(bytes, at + done);
        done += bytes.length;
      }
      return done;
    };
    const close = () => {
      part = null;
    };
    node.usedBytes = size;
    defer(node, load, {
      node_ops: { ...node_ops, setattr },
      stream_ops: { ...stream_ops, read, close },
    });
  }

  /**
   * Reads a file to its end, even if its size has changed since it was listed.
   *
   * @param {number} id
   * @param {number} expectedSize
   */
  readAll(id, expectedSize) {
    let all = new Uint8Array(expectedSize);
    for (let offset = 0; ; offset += LONGEST_READ) {
      const bytes = this.read(id, offset, LONGEST_READ);
      const end = offset + bytes.length;
      if (end > all.length) {
        const shorter = all;
        all = new Uint8Array(end);
        all.set(shorter);
      }
      all.set(bytes, offset);
      if (bytes.length < LONGEST_READ) {
        return all.subarray(0, end);
      }
    }
  }

  /**
   * @param {number} id
   * @param {number} offset
   * @param {number} length
   */
  read(id, offset, length) {
    const { answer, blobs } = this.channel.ask({ type: "readHostFile", id, offset, length }, [
      "fileBytes",
      "errno",
    ]);
    if (answer.type === "errno") {
      throw new this.FS.ErrnoError(this.codes[answer.errno]);
    }
    return blobs[0];
  }
}

exports.HostTree = HostTree;
