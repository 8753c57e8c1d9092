// Runs pytest on stock Pyodide. Given a directory from LowerAll.java, it first replaces the
// WebAssembly API as the GraalWasm engine does. A module that was not lowered then cannot link to
// an exception tag.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";

const [runtime, scripts, lowered, site, project, ...args] = process.argv.slice(2);
const used = new Set();

/** @param {Uint8Array} bytes */
function lower(bytes) {
  const file = path.join(lowered, createHash("sha256").update(bytes).digest("hex"));
  if (!fs.existsSync(file)) {
    return null;
  }
  used.add(file);
  return fs.readFileSync(file);
}

if (lowered) {
  const script = (name) => vm.runInThisContext(fs.readFileSync(path.join(scripts, name), "utf8"));
  const linker = script("wasm-linker.js")(script("wasm-tags.js")());
  script("wasm-api.js")({ lower, explain: () => "" }, linker);
}

globalThis.require = createRequire(import.meta.url);
const { loadPyodide } = await import(pathToFileURL(path.join(runtime, "pyodide.mjs")).href);
// With CI set, Hypothesis draws the same examples in every run, and has no deadline.
const pyodide = await loadPyodide({ indexURL: runtime, env: { CI: "1", PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/site", site);
pyodide.mountNodeFS("/project", project);
pyodide.FS.chdir("/project");
const sys = pyodide.pyimport("sys");
sys.path.append("/site");
sys.dont_write_bytecode = false;
const status = Number(pyodide.pyimport("pytest").main(pyodide.toPy(args)));
console.log(`${used.size} lowered modules ran`);
process.exit(status);
