// Runs plain pytest on stock Pyodide, on a copy of the working directory in memory.
// Its argument is a JSON file with `runtime`, `wheels`, `env`, `arguments` and, to get each test's
// outcome as a line of JSON, the file `outcomes`.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

const job = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
globalThis.require = createRequire(import.meta.url);
const { loadPyodide } = await import(pathToFileURL(path.join(job.runtime, "pyodide.mjs")).href);
// A missing dependency is sought in the runtime's directory, and never on Pyodide's CDN.
const base = `${job.runtime}/`;
const pyodide = await loadPyodide({ indexURL: base, packageBaseUrl: base, env: job.env });
await pyodide.loadPackage(job.wheels, { messageCallback() {} });

function copy(name) {
  const stat = fs.lstatSync(name);
  if (stat.isSymbolicLink()) {
    pyodide.FS.symlink(fs.readlinkSync(name), name);
  } else if (stat.isDirectory()) {
    pyodide.FS.mkdir(name);
    for (const inside of fs.readdirSync(name)) {
      copy(`${name}/${inside}`);
    }
  } else {
    pyodide.FS.writeFile(name, fs.readFileSync(name));
  }
}

// The project is not copied to the home directory, because that directory is on sys.path and the
// source would hide the wheel.
pyodide.FS.mkdirTree("/project");
pyodide.FS.chdir("/project");
fs.readdirSync(".").forEach(copy);

pyodide.runPython(fs.readFileSync(new URL("stock_pytest.py", import.meta.url), "utf8"));
const record = job.outcomes ? (line) => fs.appendFileSync(job.outcomes, `${line}\n`) : undefined;
pyodide.globals.set("job", pyodide.toPy({ arguments: job.arguments, record }));
process.exit(await pyodide.runPythonAsync("main(job['arguments'], job['record'])"));
