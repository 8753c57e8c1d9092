/**
 * The host of one guest on GraalWasm. It makes GraalJS look enough like a web worker for the
 * unmodified `pyodide.js`.
 *
 * @param {import("./graal-host").GraalHost} java
 * @param {(sources: object, host: import("../../guest/js/types").Host) => import("../../guest/js/types").Bridge} loader
 * @param {string} modules  the bridge's sources, as JSON
 */
(java, loader, modules) => {
  const RUNTIME = "file:///runtime/";
  /** @type {import("../../guest/js/types").Fields} */
  const scope = globalThis;
  /** @type {Map<number, () => void>} */
  const timers = new Map();
  let lastTimer = 0;

  /** @param {import("./graal-host").ByteBuffer} buffer */
  const share = (buffer) => Reflect.construct(ArrayBuffer, [buffer]);

  /**
   * @param {boolean} repeats
   * @returns {(callback: (...args: unknown[]) => void, millis?: number, ...args: unknown[]) => number}
   */
  const timer =
    (repeats) =>
    (callback, millis = 0, ...args) => {
      const id = ++lastTimer;
      const delay = Number(millis) || 0;
      timers.set(id, () => {
        if (repeats) {
          java.schedule(id, delay);
        } else {
          timers.delete(id);
        }
        callback(...args);
      });
      java.schedule(id, delay);
      return id;
    };

  /** @param {number} id */
  function clearTimer(id) {
    if (timers.delete(id)) {
      java.cancel(id);
    }
  }

  class URL {
    /**
     * @param {unknown} url
     * @param {unknown} [base]
     */
    constructor(url, base = RUNTIME) {
      this.href = java.resolve(String(url), String(base));
    }

    toString() {
      return this.href;
    }
  }

  class AbortSignal {
    aborted = false;
    addEventListener() {}
    removeEventListener() {}
  }

  class AbortController {
    signal = new AbortSignal();
    abort() {
      this.signal.aborted = true;
    }
  }

  /** @param {unknown} url */
  async function fetch(url) {
    const location = String(url);
    if (!java.exists(location)) {
      throw new TypeError(`Cannot fetch ${location}: GraalWasm has no network. Use Node for this.`);
    }
    const arrayBuffer = async () => share(java.read(location));
    const text = async () => new TextDecoder().decode(await arrayBuffer());
    const json = async () => JSON.parse(await text());
    return { ok: true, status: 200, url: location, arrayBuffer, text, json };
  }

  Object.assign(scope, {
    self: scope,
    WorkerGlobalScope: Object.defineProperty(class {}, Symbol.hasInstance, {
      value: (/** @type {unknown} */ value) => value === scope,
    }),
    location: new URL("worker.js"),
    navigator: { userAgent: "GraalJS", languages: ["en-US"], language: "en-US" },
    URL,
    AbortSignal,
    AbortController,
    fetch,
    performance: { now: () => java.now() },
    crypto: {
      /** @param {Uint8Array} view */
      getRandomValues(view) {
        const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
        bytes.set(new Uint8Array(share(java.random(bytes.length))));
        return view;
      },
    },
    setTimeout: timer(false),
    setInterval: timer(true),
    clearTimeout: clearTimer,
    clearInterval: clearTimer,
    queueMicrotask: (/** @type {() => void} */ callback) => Promise.resolve().then(callback),
    atob: (/** @type {string} */ text) => java.atob(text),
    btoa: (/** @type {string} */ text) => java.btoa(text),
    addEventListener() {},
    removeEventListener() {},
    postMessage() {},
  });

  /** @type {(response: ReturnType<typeof fetch>, imports: WebAssembly.Imports) => Promise<WebAssembly.WebAssemblyInstantiatedSource>} */
  const instantiateStreaming = async (response, imports) =>
    WebAssembly.instantiate(await (await response).arrayBuffer(), imports);

  /**
   * Calls `fsInit` before Python starts, which halves the time of a boot. Pyodide up to 0.26
   * ignores that option, and a second call by a later release does no harm.
   *
   * @param {(FS: unknown) => unknown} fsInit
   */
  function callBeforePython(fsInit) {
    const create = scope._createPyodideModule;
    scope._createPyodideModule = (/** @type {{ preRun: unknown[] }} */ settings) => {
      settings.preRun.push((/** @type {{ FS: unknown }} */ module) => fsInit(module.FS));
      return create(settings);
    };
  }

  /**
   * Makes the globals look like the worker that the release needs, and returns options for it.
   * Pyodide up to 0.29 runs in a classic worker. Later releases are modules, and refuse one.
   *
   * @param {import("../../guest/js/types").Fields} options
   */
  function prepareWorker({ fsInit }) {
    const glue = `${RUNTIME}pyodide.asm.mjs`;
    if (!java.exists(glue)) {
      scope.importScripts = (/** @type {unknown} */ url) => {
        java.evaluate(String(url));
        if (fsInit && String(url).endsWith("/pyodide.asm.js")) {
          callBeforePython(fsInit);
        }
      };
      return {};
    }
    return { createPyodideModule: java.evaluate(glue).default };
  }

  const bridge = loader(JSON.parse(modules), {
    signals: new Int32Array(share(java.signals())),
    send: (frame) => java.send(frame.buffer),
    awaitReply: () => new Uint8Array(share(java.awaitReply())),
    read: async (location) => new Uint8Array(share(java.read(location))),
    wasmFrames: (error) => java.wasmFrames(error),
    loadPyodide(options, prepare) {
      /** @type {typeof instantiateStreaming} */
      scope.WebAssembly.instantiateStreaming = async (response, imports) => {
        scope.WebAssembly.instantiateStreaming = instantiateStreaming;
        const result = await instantiateStreaming(response, imports);
        await prepare(result.instance);
        return result;
      };
      const glue = prepareWorker(options);
      java.evaluate(`${RUNTIME}pyodide.js`);
      return scope.loadPyodide({ indexURL: RUNTIME, ...glue, ...options });
    },
  });

  scope.Graal.setUnhandledPromiseRejectionHandler(bridge.uncaught);

  return {
    receive: (/** @type {object} */ frame) => bridge.receive(new Uint8Array(share(frame))),
    fire: (/** @type {number} */ id) => timers.get(id)?.(),
  };
};
