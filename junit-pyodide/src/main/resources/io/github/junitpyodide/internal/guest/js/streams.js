/** @typedef {import("./types").StreamModes} Modes */

/** @type {Modes} */
const DEFAULT_MODES = { tty: [false, false, false], handled: [false, false, false] };

/** A write larger than this is sent in pieces, so that Java's memory stays bounded. */
const LARGEST_WRITE = 1 << 20;

/** Connects file descriptors 0 to 2 to Java. */
class Streams {
  /** @param {import("./channel.js").Channel} channel */
  constructor(channel) {
    this.channel = channel;
    this.modes = DEFAULT_MODES;
    /** @type {import("./types").Pyodide} */
    this.pyodide = undefined;
    /** @type {unknown[]} */
    this.opened = [];
    /** @type {((bytes: Uint8Array) => void) | undefined} */
    this.diversion = undefined;
  }

  /** @param {import("./types").Pyodide} pyodide */
  attach(pyodide) {
    // After a fatal error, Pyodide's own object refuses access to these members.
    const { FS, ERRNO_CODES, setStdin, setStdout, setStderr } = pyodide;
    this.pyodide = { FS, ERRNO_CODES, setStdin, setStdout, setStderr };
    this.open();
  }

  open() {
    const { FS, setStdin, setStdout, setStderr } = this.pyodide;
    const [stdin, stdout, stderr] = this.modes.tty;
    setStdin({ isatty: stdin, read: (/** @type {Uint8Array} */ b) => this.read(b) });
    setStdout({ isatty: stdout, write: (/** @type {Uint8Array} */ b) => this.write(1, b) });
    setStderr({ isatty: stderr, write: (/** @type {Uint8Array} */ b) => this.write(2, b) });
    this.opened = FS.streams.slice(0, 3);
  }

  /** Reopens the three streams if a test has closed or redirected one. */
  repair() {
    if (this.opened.some((stream, fd) => this.pyodide.FS.streams[fd] !== stream)) {
      this.open();
    }
  }

  /** @param {Modes} modes */
  configure(modes) {
    const reopen = modes.tty.some((tty, fd) => tty !== this.modes.tty[fd]);
    this.modes = modes;
    if (reopen) {
      this.open();
    }
  }

  /** Sends the output that a dying guest has captured in files, as pytest's capturing does. */
  sendCapturedOutput() {
    for (const fd of [1, 2]) {
      const node = this.pyodide?.FS.streams[fd]?.node;
      if (node?.usedBytes) {
        this.print(fd, new Uint8Array(node.contents.subarray(0, node.usedBytes)));
      }
    }
    this.repair();
  }

  /** @param {Uint8Array} buffer */
  read(buffer) {
    if (!this.modes.handled[0]) {
      return 0;
    }
    const [bytes] = this.ask({ type: "readStdin", size: buffer.length }, "stdin", []);
    buffer.set(bytes);
    return bytes.length;
  }

  /**
   * @param {number} fd
   * @param {Uint8Array} bytes
   */
  write(fd, bytes) {
    if (this.diversion) {
      this.diversion(bytes);
    } else if (this.modes.handled[fd] && bytes.length > 0) {
      this.ask({ type: "writeToHandler", fd }, "proceed", [bytes]);
    } else {
      this.print(fd, bytes);
    }
    return bytes.length;
  }

  /**
   * Sends output without buffering, since a buffer would be lost when the guest is killed.
   *
   * @param {number} fd
   * @param {Uint8Array} bytes
   */
  print(fd, bytes) {
    for (let at = 0; at < bytes.length; at += LARGEST_WRITE) {
      this.channel.send({ type: "printed", fd }, [bytes.subarray(at, at + LARGEST_WRITE)]);
    }
  }

  /**
   * @param {import("./types").Question} question
   * @param {"stdin" | "proceed"} success  the answer if there is no error
   * @param {Uint8Array[]} blobs
   */
  ask(question, success, blobs) {
    const reply = this.channel.ask(question, [success, "errno"], blobs);
    if (reply.answer.type === "errno") {
      const { errno } = reply.answer;
      const { FS, ERRNO_CODES } = this.pyodide;
      // Pyodide retries for ever on an error whose `code` is EAGAIN, so this error has no code.
      throw Object.assign(new FS.ErrnoError(ERRNO_CODES[errno] ?? ERRNO_CODES.EIO), { code: "" });
    }
    return reply.blobs;
  }
}

exports.Streams = Streams;
