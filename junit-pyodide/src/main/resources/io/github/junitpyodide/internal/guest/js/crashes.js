const { show } = require("./console.js");

const LONGEST_TEXT = 50_000;
const DUMPED_FRAME = /File "(.*)", line (\d{1,9}) in (.*)/g;
const INTERNAL_FILE =
  /^<frozen (importlib|zipimport)|\/(junit_pyodide|_pyodide|_pytest|pluggy|asyncio|unittest)\/|\.zip\/pyodide\//;

/**
 * Returns the cause of a crash, which chooses the wording of the failure. Engines tell the causes
 * apart only by their text.
 *
 * @param {string} text
 * @returns {import("./types").CrashCause}
 */
function causeOf(text) {
  if (/Maximum call stack|call stack exhausted|too much recursion|StackOverflowError/.test(text)) {
    return "stack_overflow";
  }
  return /Buffer too large|out ?of ?memory/i.test(text) ? "out_of_memory" : "other";
}

/**
 * Undoes the escapes that Python's dump of a stack has for all characters but ASCII.
 *
 * @param {string} text
 */
function unescaped(text) {
  return text.replace(/\\(?:x[\da-f]{2}|u[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4})/g, (found) =>
    String.fromCodePoint(Number.parseInt(found.slice(2), 16)),
  );
}

/**
 * Returns the user's frames in what Python's `faulthandler` has written.
 *
 * @param {string} dump
 * @returns {import("./types").CodeLocation[]}
 */
function pythonFrames(dump) {
  return [...dump.matchAll(DUMPED_FRAME)]
    .filter(([, file]) => !INTERNAL_FILE.test(file))
    .map(([, file, line, name]) => ({
      file: unescaped(file),
      line: Number(line),
      module: null,
      function: unescaped(name),
      text: "",
    }));
}

/** @param {string} stack  as V8 or Firefox writes it */
function wasmFrames(stack) {
  return stack
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line.includes("wasm") && /^at |@/.test(line))
    .map((line) => line.replace(/^at /, ""));
}

/** Reports the end of a guest to Java, in place of what Pyodide prints about it. */
class Crashes {
  /**
   * @param {import("./channel.js").Channel} channel
   * @param {import("./streams.js").Streams} streams
   */
  constructor(channel, streams) {
    this.channel = channel;
    this.streams = streams;
    this.dying = false;
    this.reported = false;
    this.instantiationFailed = false;
    /** @type {import("./types").Pyodide} */
    this.module = undefined;
  }

  /** @param {import("./types").Pyodide} pyodide */
  attach(pyodide) {
    this.module = pyodide._module;
    pyodide._api.on_fatal = (/** @type {unknown} */ error) => this.report(error);
  }

  /**
   * Returns whether a console line is part of a crash, and so is not output. Pyodide announces a
   * fatal error on the console before it calls `on_fatal`. When its wasm cannot be instantiated it
   * only warns, and the boot never ends.
   *
   * @param {string} line
   */
  intercept(line) {
    if (this.instantiationFailed) {
      this.report(line);
    } else if (!this.module && line.startsWith("wasm instantiation failed")) {
      this.instantiationFailed = true;
    } else if (this.module && line.startsWith("Pyodide has suffered a fatal error. Please")) {
      this.silence();
    }
    return this.dying || this.instantiationFailed;
  }

  silence() {
    if (!this.dying) {
      this.dying = true;
      this.streams.diversion = () => {};
      this.streams.sendCapturedOutput();
    }
  }

  pythonStack() {
    const decoder = new TextDecoder();
    let text = "";
    this.streams.diversion = (bytes) => {
      text += decoder.decode(bytes.slice(), { stream: true });
    };
    try {
      this.module?._dump_traceback();
    } catch {
      // The crash has damaged the frames. What was written up to there still helps.
    }
    return text;
  }

  /** @param {unknown} error */
  report(error) {
    if (this.reported) {
      return;
    }
    this.reported = true;
    this.silence();
    const { stack, status } = Object(error);
    const text = show(error).slice(0, 2000);
    const exited = typeof status === "number";
    const jsStack = this.channel.host.wasmFrames?.(Object(error)) || String(stack ?? "");
    this.channel.send({
      type: "crashed",
      cause: exited ? "exit" : causeOf(text),
      error: text,
      status: exited ? status | 0 : null,
      pythonFrames: pythonFrames(this.pythonStack().slice(0, LONGEST_TEXT)),
      wasmFrames: wasmFrames(jsStack.slice(0, LONGEST_TEXT)),
    });
  }
}

exports.Crashes = Crashes;
