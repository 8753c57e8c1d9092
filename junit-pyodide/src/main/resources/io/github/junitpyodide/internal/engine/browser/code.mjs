// Loads what guests are made of.

/**
 * The URL of a location on Java's server.
 *
 * @param {string} location
 */
export const locate = (location) => new URL(location, import.meta.url).href;

/** @type {Promise<Omit<import("./types.js").Code, "wasm">>} */
let bridge;
/** @type {{ runtime: string, wasm: Promise<WebAssembly.Module | undefined> } | undefined} */
let compiled;

/**
 * Guests of one runtime share its compiled code, which holds no state.
 *
 * @param {string} runtime
 * @returns {Promise<import("./types.js").Code>}
 */
export async function loadCode(runtime) {
  bridge ??= fetch(locate("bridge.json")).then((response) => response.json());
  if (compiled?.runtime !== runtime) {
    const response = fetch(locate(`${runtime}pyodide.asm.wasm`));
    compiled = { runtime, wasm: WebAssembly.compileStreaming(response).catch(() => undefined) };
  }
  const { wasm } = compiled;
  return { ...(await bridge), wasm: await wasm };
}
