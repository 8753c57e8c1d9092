// The host of one guest in a browser, on whichever thread runs it.

import { locate } from "./code.mjs";

/**
 * Calls `loadPyodide`, with the page's compiled code in place of a new download of it.
 *
 * @param {string} indexURL
 * @param {WebAssembly.Module | undefined} module
 * @param {object} options
 * @param {import("../../guest/js/types.js").PrepareInstance} prepare
 */
async function load(indexURL, module, options, prepare) {
  const { fetch } = globalThis;
  const { instantiateStreaming } = WebAssembly;
  if (module) {
    globalThis.fetch = async (url, init) =>
      String(url).endsWith("/pyodide.asm.wasm") ? new Response() : fetch(url, init);
  }
  WebAssembly.instantiateStreaming = async (response, imports) => {
    const result = module
      ? { module, instance: await WebAssembly.instantiate(module, imports) }
      : await instantiateStreaming(response, imports);
    await prepare(result.instance);
    return result;
  };
  try {
    const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
    return await loadPyodide({ indexURL, ...options });
  } finally {
    globalThis.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}

/** @param {string} location */
async function read(location) {
  const response = await fetch(locate(location));
  if (!response.ok) {
    throw new Error(`The JVM answered ${response.status} for ${location}`);
  }
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * Starts the bridge in this thread's globals.
 *
 * @param {import("./types.js").Start} settings
 * @param {import("./types.js").Code} code
 * @param {import("./types.js").Inbox} inbox
 * @param {(frame: Uint8Array) => void} send
 * @returns {import("../../guest/js/types.js").Bridge}
 */
export function startBridge(settings, code, inbox, send) {
  const loader = Reflect.get(globalThis, "eval")(code.loader);
  const bridge = loader(code.modules, {
    ...inbox,
    send,
    read,
    /** @type {import("../../guest/js/types.js").Host["loadPyodide"]} */
    loadPyodide: (options, prepare) => load(locate(settings.runtime), code.wasm, options, prepare),
  });
  addEventListener("error", (event) => {
    event.preventDefault();
    bridge.uncaught(event.error ?? event.message);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    bridge.uncaught(event.reason);
  });
  return bridge;
}
