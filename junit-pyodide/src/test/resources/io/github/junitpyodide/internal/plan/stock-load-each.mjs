// Boots an unmodified Pyodide, loads each package with a call of its own, and prints "loaded NAME"
// or "failed NAME" for each. Then it prints what guest-state.js says.
import { readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";

const [runtime, lockfile, names] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")).href);
// Without local wheels, Pyodide would turn to its CDN.
globalThis.fetch = () => Promise.reject(new Error("no downloads in this test"));
const pyodide = await loadPyodide({
  lockFileURL: lockfile,
  packageCacheDir: dirname(lockfile) + sep,
});
for (const name of names.split(",")) {
  let failed = false;
  const errorCallback = () => {
    failed = true;
  };
  await pyodide.loadPackage(name, { messageCallback() {}, errorCallback }).catch(errorCallback);
  console.log(`${failed ? "failed" : "loaded"} ${name}`);
}
const describe = runInThisContext(readFileSync(new URL("guest-state.js", import.meta.url), "utf8"));
console.log(describe(pyodide));
