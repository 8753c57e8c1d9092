/** @typedef {import("./types").Pyodide} Pyodide */

/**
 * Loads a package's extension modules and shared libraries, as `loadPackage` does.
 *
 * @param {Pyodide} pyodide
 * @param {import("./types").LoadLibraries} pkg
 */
async function loadLibraries({ _api: api, _module: module }, pkg) {
  const paths = Object.keys(pkg.imports);
  if (api.loadDynlibsFromPackage) {
    const entry = { file_name: pkg.fileName, shared_library: pkg.sharedLibrary };
    await api.loadDynlibsFromPackage(entry, paths);
  } else {
    for (const path of paths) {
      await api.loadDynlib(path);
    }
  }
  if (pkg.last) {
    // Despite its name, this fills in the addresses that libraries take of JavaScript functions,
    // such as __cxa_throw. From 0.28 on, dlopen has done it already.
    module.reportUndefinedSymbols?.();
  }
}

/**
 * Returns, for each library, the symbols that neither Pyodide nor a loaded library defines.
 *
 * @param {Pyodide} pyodide
 * @param {Record<string, string[]>} imports  by library, the symbols that it needs
 */
function unresolvedSymbols({ _module: module }, imports) {
  const providers = Object.values(module.LDSO.loadedLibsByName)
    .map((library) => library.exports)
    .filter((exports) => exports && typeof exports === "object");
  /** @param {string} symbol */
  const missing = (symbol) =>
    // Emscripten makes the invoke_ functions on demand.
    !symbol.startsWith("invoke_") &&
    !providers.some((exports) => exports[symbol] !== undefined && !exports[symbol].stub);
  return Object.fromEntries(
    Object.entries(imports)
      .map(([path, symbols]) => /** @type {const} */ ([path, symbols.filter(missing)]))
      .filter(([, symbols]) => symbols.length > 0),
  );
}

exports.loadLibraries = loadLibraries;
exports.unresolvedSymbols = unresolvedSymbols;
