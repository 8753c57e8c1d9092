/** Starts every instruction of WebAssembly's garbage collection. */
const GC_PREFIX = 0xfb;

/**
 * Makes this engine boot Pyodide to the state that it would have on GraalWasm, so that GraalWasm
 * can restore the snapshot. The guest is of no other use afterwards.
 *
 * @param {Record<string, string>} env
 * @returns {object} options for `loadPyodide`
 */
function imitateGraalWasm(env) {
  // Where a small module with such instructions compiles, CPython keeps a pointer to its function.
  WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, [bytes]) {
      if (new Uint8Array(bytes).includes(GC_PREFIX)) {
        throw new WebAssembly.CompileError("GraalWasm has no garbage collection");
      }
      return new Module(bytes);
    },
  });
  // Emscripten would take these from the host's locale and command line.
  process.argv.length = 1;
  return { env: { LANG: "en_US.UTF-8", ...env } };
}

exports.imitateGraalWasm = imitateGraalWasm;
