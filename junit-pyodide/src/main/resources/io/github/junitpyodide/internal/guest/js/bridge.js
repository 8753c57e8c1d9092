/** @typedef {import("./types").BridgeRequest} BridgeRequest */
/** @typedef {{ result: import("./types").RequestResult, blobs?: Uint8Array[] }} Served */

const { Channel } = require("./channel.js");
const { redirectConsole, show } = require("./console.js");
const { Crashes } = require("./crashes.js");
const { Customization } = require("./customization.js");
const {
  changeDirectory,
  listFiles,
  readFile,
  setLinksAndModes,
  writeFilePart,
  writeFiles,
} = require("./files.js");
const { loadLibraries, unresolvedSymbols } = require("./libraries.js");
const { isForBridge, parseEnvelope } = require("./protocol.js");
const { imitateGraalWasm } = require("./portable.js");
const { PythonPort } = require("./python.js");
const { growMemoryFor } = require("./snapshots.js");
const { Streams } = require("./streams.js");
const { hideSwitching, signalsForAllStacks } = require("./switching.js");
const { HostTree } = require("./tree.js");

/**
 * Serves Java's requests. Those about the runtime and its files are served here, and all others in
 * Python.
 *
 * @param {import("./types").Host} host
 * @returns {import("./types").Bridge}
 */
exports.start = (host) => {
  const channel = new Channel(host);
  const streams = new Streams(channel);
  const crashes = new Crashes(channel, streams);
  const port = new PythonPort(channel, streams);
  /** @type {import("./types").Pyodide} */
  let pyodide;
  /** @type {import("./types").Pyodide} */
  let dispatch;
  /**
   * Replaces `dispatch` where Python can switch stacks.
   *
   * @type {import("./types").Pyodide}
   */
  let dispatchSwitching;
  /** @type {InstanceType<typeof HostTree> | undefined} */
  let tree;
  let filesChanged = true;
  /** The id of the scope (a test or a class) for which Python last ran. */
  let scope = 0;

  redirectConsole(streams, (line) => crashes.intercept(line));
  Reflect.set(Error, "stackTraceLimit", 60);

  /**
   * Starts Pyodide, and imports the guest's Python package unless a snapshot holds it.
   *
   * @param {import("./types").BootSetup} setup
   * @param {Uint8Array[]} blobs
   * @param {string | null} location  of the snapshot to start from
   * @param {object} options
   */
  async function load(setup, blobs, location, options) {
    const { env, jspi, paths, root, site, usesCache } = setup;
    if (!jspi) {
      hideSwitching();
    }
    const snapshot = location ? host.read(location) : undefined;
    const customization = new Customization(snapshot ? "" : site, usesCache ? channel : undefined);
    pyodide = await host.loadPyodide(
      { env, ...customization.options(), ...(snapshot && { _loadSnapshot: snapshot }), ...options },
      async (instance) => snapshot && growMemoryFor(instance, await snapshot),
    );
    writeFiles(pyodide.FS, paths, blobs);
    const path = pyodide._api.sys.path;
    path.append(root);
    const server = pyodide.pyimport("junit_pyodide._server");
    path.remove(root);
    customization.remove(pyodide);
    return server;
  }

  /**
   * @param {Extract<BridgeRequest, { type: "boot" }>} request
   * @param {Uint8Array[]} blobs
   * @returns {Promise<Served>}
   */
  async function boot(request, blobs) {
    const server = await load(request, blobs, request.snapshot, {});
    streams.attach(pyodide);
    crashes.attach(pyodide);
    dispatch = server.dispatch.copy();
    const jspi = Boolean(pyodide._module.jspiSupported && dispatch.callPromising);
    pyodide.setInterruptBuffer(
      jspi ? signalsForAllStacks(host.signals, pyodide._module) : host.signals,
    );
    dispatchSwitching = jspi && server.dispatch_switching.copy();
    const facts = JSON.parse(server.start(port, jspi));
    return { result: { ...facts, type: "runtime", version: pyodide.version, jspi } };
  }

  /**
   * @param {Extract<BridgeRequest, { type: "snapshot" }>} request
   * @param {Uint8Array[]} blobs
   * @returns {Promise<Served>}
   */
  async function makeSnapshot(request, blobs) {
    const server = await load(request, blobs, request.plain, {
      ...(request.portable && imitateGraalWasm(request.env)),
      _makeSnapshot: true,
    });
    if (request.plain) {
      server.preload_pytest(port);
    }
    server.prepare_snapshot();
    return { result: { type: "binary" }, blobs: [pyodide.makeMemorySnapshot()] };
  }

  /**
   * @param {BridgeRequest} request
   * @param {Uint8Array[]} blobs
   * @returns {Promise<Served>}
   */
  async function perform(request, blobs) {
    switch (request.type) {
      case "snapshot":
        return makeSnapshot(request, blobs);
      case "boot":
        return boot(request, blobs);
      case "writeFiles":
        filesChanged = true;
        writeFiles(pyodide.FS, request.paths, blobs);
        for (const name of request.packages) {
          pyodide.loadedPackages[name] = "default channel";
        }
        return { result: { type: "none" } };
      case "writeFilePart":
        filesChanged = true;
        writeFilePart(pyodide.FS, request, blobs[0]);
        return { result: { type: "none" } };
      case "setLinksAndModes":
        filesChanged = true;
        setLinksAndModes(pyodide, request);
        return { result: { type: "none" } };
      case "mountTree":
        filesChanged = true;
        tree ??= new HostTree(pyodide, channel);
        tree.mount(request.entries);
        if (request.workingDirectory !== null) {
          changeDirectory(pyodide, request.workingDirectory);
        }
        return { result: { type: "none" } };
      case "readFile":
        return { result: { type: "binary" }, blobs: [readFile(pyodide.FS, request.path)] };
      case "listFiles":
        return { result: { type: "listing", entries: listFiles(pyodide.FS, request.path) } };
      case "loadLibraries": {
        const failure = await loadLibraries(pyodide, request).then(() => null, show);
        const unresolved = unresolvedSymbols(pyodide, request.imports);
        return { result: { type: "libraries", failure, unresolved } };
      }
    }
  }

  /**
   * @param {number} id
   * @param {BridgeRequest} request
   * @param {Uint8Array[]} blobs
   */
  async function serve(id, request, blobs) {
    /** @type {Served} */
    let served;
    try {
      served = await perform(request, blobs);
    } catch (error) {
      const { errno } = Object(error);
      if (!dispatch || typeof errno !== "number") {
        throw error;
      }
      const codes = pyodide.ERRNO_CODES;
      const name = Object.keys(codes).find((each) => codes[each] === errno);
      served = { result: { type: "errno", errno: name ?? `errno ${errno}` } };
    }
    const { result } = served;
    channel.send(
      { type: "done", id, result, errors: [], unseen: [], trace: [], coverage: [] },
      served.blobs,
    );
  }

  /** @param {Uint8Array} frame */
  function accept(frame) {
    const { text, blobs } = channel.receive(frame);
    const { id, request, context } = parseEnvelope(text);
    if (isForBridge(request)) {
      serve(id, request, blobs).catch((error) => crashes.report(error));
      return;
    }
    if (request.type === "interrupt") {
      dispatch(text, false);
      return;
    }
    host.signals[0] = 0;
    scope = context.scopes[context.scopes.length - 1];
    streams.configure(context);
    if (request.type === "runBody" && context.body?.save) {
      writeFiles(pyodide.FS, [request.file], [new TextEncoder().encode(request.source)]);
    }
    const changed = filesChanged;
    filesChanged = false;
    if (dispatchSwitching) {
      dispatchSwitching
        .callPromising(text, changed, blobs)
        .catch((/** @type {unknown} */ error) => crashes.report(error));
    } else {
      port.blobs = blobs;
      dispatch(text, changed);
    }
  }

  /**
   * @param {unknown} error
   * @param {number} owner
   */
  function uncaught(error, owner) {
    if (!dispatch || crashes.dying || Object(error).pyodide_fatal_error) {
      crashes.report(error);
    } else {
      channel.send({ type: "uncaughtError", scope: owner, error: show(error).slice(0, 20_000) });
    }
  }

  // A timer's error belongs to the test that set the timer, and not to the one that runs by then.
  for (const name of ["setTimeout", "setInterval"]) {
    const set = Reflect.get(globalThis, name).bind(globalThis);
    /** @type {(callback: (...values: unknown[]) => void, ...rest: unknown[]) => unknown} */
    const owned = (callback, ...rest) => {
      const owner = scope;
      const guarded = (/** @type {unknown[]} */ ...values) => {
        try {
          callback(...values);
        } catch (error) {
          uncaught(error, owner);
        }
      };
      return set(guarded, ...rest);
    };
    Reflect.set(globalThis, name, owned);
  }

  return {
    receive(frame) {
      try {
        accept(frame);
      } catch (error) {
        crashes.report(error);
      }
    },
    uncaught: (error) => uncaught(error, scope),
  };
};
