// Boots an unmodified Pyodide from a lockfile, loads packages from it and prints an expression.
import { dirname, join, sep } from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, lockfile, names, expression] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")).href);
// Without local wheels, Pyodide would turn to its CDN.
globalThis.fetch = () => Promise.reject(new Error("no downloads in this test"));
const pyodide = await loadPyodide({
  lockFileURL: lockfile,
  packageCacheDir: dirname(lockfile) + sep,
});
await pyodide.loadPackage(names.split(","), { messageCallback() {} });
console.log(pyodide.runPython(expression) ?? "");
