// The host of one guest on Node: a worker thread.

const fs = require("node:fs/promises");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const vm = require("node:vm");
const { parentPort, receiveMessageOnPort, workerData } = require("node:worker_threads");

const parent = /** @type {import("node:worker_threads").MessagePort} */ (parentPort);
const { settings, signals, replyCount, replies } = workerData;
/** Pyodide's own wasm is the only one this large that is instantiated during a boot. */
const LARGE = 1 << 20;
const TINY = 64;

/** @type {Promise<WebAssembly.Module | undefined>} */
const compiled = new Promise((resolve) => parent.once("message", resolve));

/**
 * Loads the script that Pyodide up to 0.29 would `import`, which makes Node parse it three times.
 */
function preload() {
  try {
    require(path.join(settings.directory, "pyodide.asm.js"));
  } catch {
    // A later release has a module instead. Pyodide itself will meet and report any other error.
  }
}

/**
 * Returns a `WebAssembly.Module` that caches tiny modules. Emscripten compiles one for each
 * JavaScript function that C can call, and they differ only by signature.
 *
 * @param {typeof WebAssembly.Module} original
 */
function cachingTinyModules(original) {
  /** @type {Map<string, WebAssembly.Module>} */
  const known = new Map();
  return new Proxy(original, {
    construct(_, [bytes]) {
      if (!(bytes instanceof Uint8Array) || bytes.length > TINY) {
        return new original(bytes);
      }
      const key = bytes.join();
      const module = known.get(key) ?? new original(bytes.slice());
      known.set(key, module);
      return module;
    },
  });
}

/** @type {import("../../guest/js/types").Host} */
const host = {
  signals,

  send: (frame) => parent.postMessage(frame, [/** @type {ArrayBuffer} */ (frame.buffer)]),

  awaitReply() {
    for (;;) {
      const seen = Atomics.load(replyCount, 0);
      const reply = receiveMessageOnPort(replies);
      if (reply) {
        return reply.message;
      }
      Atomics.wait(replyCount, 0, seen);
    }
  },

  read: (location) => fs.readFile(location),

  async loadPyodide(options, prepare) {
    const { instantiate, Module } = WebAssembly;
    /** @type {(bytes: Uint8Array<ArrayBuffer>, imports: WebAssembly.Imports) => Promise<object>} */
    const reuse = async (bytes, imports) => {
      if (!(bytes.length > LARGE)) {
        return instantiate(bytes, imports);
      }
      const module = (await compiled) ?? (await WebAssembly.compile(bytes));
      const instance = await instantiate(module, imports);
      await prepare(instance);
      return { module, instance };
    };
    Object.assign(WebAssembly, { instantiate: reuse, Module: cachingTinyModules(Module) });
    preload();
    try {
      const entry = pathToFileURL(path.join(settings.directory, "pyodide.mjs"));
      const { loadPyodide } = await import(entry.href);
      return await loadPyodide({ indexURL: settings.directory, ...options });
    } finally {
      Object.assign(WebAssembly, { instantiate, Module });
    }
  },
};

// With a global `require`, Pyodide does not import the package `ws`, which a runtime lacks.
globalThis.require = require;

const bridge = vm.runInThisContext(settings.loader)(settings.modules, host);
parent.on("message", (frame) => {
  if (frame instanceof Uint8Array) {
    bridge.receive(frame);
  }
});
process.on("uncaughtException", bridge.uncaught);
process.on("unhandledRejection", bridge.uncaught);
