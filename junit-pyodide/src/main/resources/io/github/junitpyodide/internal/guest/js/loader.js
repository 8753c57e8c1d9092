/**
 * Starts the bridge from the text of its modules. Engines evaluate this file as an expression,
 * because none of them can load modules from a jar.
 *
 * @param {Record<string, string>} sources
 * @param {import("./types").Host} host
 * @returns {import("./types").Bridge}
 */
(sources, host) => {
  /** @type {Map<string, import("./types").Fields>} */
  const loaded = new Map();

  /** @param {string} path */
  function load(path) {
    const name = path.replace("./", "");
    let exports = loaded.get(name);
    if (!exports) {
      exports = {};
      loaded.set(name, exports);
      const text = `${sources[name]}\n//# sourceURL=junit-pyodide/${name}`;
      new Function("require", "exports", text)(load, exports);
    }
    return exports;
  }

  return load("bridge.js").start(host);
};
