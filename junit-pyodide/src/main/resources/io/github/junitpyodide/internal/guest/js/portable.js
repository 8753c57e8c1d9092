/** Every instruction of WebAssembly's garbage collection starts with this byte. */
const GC_PREFIX = 0xfb;

/**
 * Makes this engine boot Pyodide to the state that it would have on GraalWasm, so that GraalWasm
 * can restore the snapshot. The guest is of no other use afterwards.
 *
 * @param {Record<string, string>} env
 * @returns {object} options for `loadPyodide`
 */
function imitateGraalWasm(env) {
  // If a small module with garbage collection instructions compiles, CPython keeps a pointer to its
  // function, which GraalWasm could not restore.
  WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, [bytes]) {
      if (new Uint8Array(bytes).includes(GC_PREFIX)) {
        throw new WebAssembly.CompileError("GraalWasm has no garbage collection");
      }
      return new Module(bytes);
    },
  });
  // Emscripten would otherwise take the arguments and LANG from the host.
  process.argv.length = 1;
  return { env: { LANG: "en_US.UTF-8", ...env } };
}

exports.imitateGraalWasm = imitateGraalWasm;
