const { show } = require("./console.js");

const LONGEST_TEXT = 50_000;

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
   * Pyodide announces a fatal error on the console before it calls `on_fatal`. When its wasm cannot
   * be instantiated it only warns, and the boot never ends.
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
      this.streams.rescue();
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
    const report = {
      t: "crash",
      error: show(error).slice(0, 2000),
      status: typeof status === "number" ? status : null,
      jsStack: (this.channel.host.wasmFrames?.(Object(error)) || String(stack ?? "")).slice(
        0,
        LONGEST_TEXT,
      ),
      pythonStack: this.pythonStack().slice(0, LONGEST_TEXT),
    };
    this.channel.send(JSON.stringify(report));
  }
}

exports.Crashes = Crashes;
