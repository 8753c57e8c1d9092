// Loads the bridge's scripts and the runtime's wasm, from which guests start.

/**
 * Returns the URL of a location on Java's server.
 *
 * @param {string} location
 */
export const locate = (location) => new URL(location, import.meta.url).href;

/** @type {Promise<Omit<import("./types.js").Code, "wasm">>} */
let bridge;
/** @type {{ runtime: string, wasm: Promise<WebAssembly.Module | undefined> } | undefined} */
let compiled;

/**
 * Loads the code of a guest. Guests of one runtime share its compiled wasm, which holds no state.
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
