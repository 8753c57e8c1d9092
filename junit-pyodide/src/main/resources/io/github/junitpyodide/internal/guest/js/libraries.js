/** @typedef {import("./types").Pyodide} Pyodide */
/** @typedef {{ path: string, imports: string[] }} Library */

/**
 * Loads a package's extension modules and shared libraries, as `loadPackage` does.
 *
 * @param {Pyodide} pyodide
 * @param {import("./types").Fields} pkg
 */
async function loadLibraries({ _api: api }, pkg) {
  const paths = pkg.libraries.map((/** @type {Library} */ library) => library.path);
  if (api.loadDynlibsFromPackage) {
    const entry = { file_name: pkg.fileName, shared_library: pkg.sharedLibrary };
    await api.loadDynlibsFromPackage(entry, paths);
  } else {
    for (const path of paths) {
      await api.loadDynlib(path);
    }
  }
}

/**
 * For each library, the symbols that neither Pyodide nor a loaded library defines.
 *
 * @param {Pyodide} pyodide
 * @param {Library[]} libraries
 */
function unresolvedSymbols({ _module: module }, libraries) {
  const providers = Object.values(module.LDSO.loadedLibsByName)
    .map((library) => library.exports)
    .filter((exports) => exports && typeof exports === "object");
  /** @param {string} symbol */
  const missing = (symbol) =>
    // Emscripten makes the invoke_ functions on demand.
    !symbol.startsWith("invoke_") &&
    !providers.some((exports) => exports[symbol] !== undefined && !exports[symbol].stub);
  return libraries
    .map(({ path, imports }) => ({ path, symbols: imports.filter(missing) }))
    .filter(({ symbols }) => symbols.length > 0);
}

exports.loadLibraries = loadLibraries;
exports.unresolvedSymbols = unresolvedSymbols;
