// Runs msgspec's suite on stock Pyodide, with its files in memory as under the test command.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, work, source] = process.argv.slice(2);
globalThis.require = createRequire(import.meta.url);
const { loadPyodide } = await import(pathToFileURL(path.join(runtime, "pyodide.mjs")).href);
const pyodide = await loadPyodide({ indexURL: runtime });
const wheels = path.join(work, "wheels");
await pyodide.loadPackage(fs.readdirSync(wheels).map((name) => path.join(wheels, name)));

function copy(name) {
  const file = path.join(source, name);
  if (fs.statSync(file).isDirectory()) {
    pyodide.FS.mkdir(name);
    for (const inside of fs.readdirSync(file)) {
      copy(`${name}/${inside}`);
    }
  } else {
    pyodide.FS.writeFile(name, fs.readFileSync(file));
  }
}

pyodide.FS.mkdirTree(`${pyodide.FS.cwd()}/src/msgspec`);
["tests", "conftest.py", "pyproject.toml", "src/msgspec/_core.c"].forEach(copy);
process.exit(Number(pyodide.pyimport("pytest").main(pyodide.toPy(["-q", "tests/unit"]))));
