/**
 * Describes, a line each, the files, libraries, symbols and call results that have "zz" in their
 * name. It is evaluated as an expression, in stock Pyodide and in the library's guest.
 */
(pyodide) => {
  const { FS, LDSO } = pyodide._module;
  const lines = [];

  function walk(directory) {
    for (const name of FS.readdir(`${directory}/`)) {
      const path = `${directory}/${name}`;
      if ([".", ".."].includes(name) || ["/dev", "/proc", "/tmp"].includes(path)) {
        continue;
      }
      const isDirectory = FS.isDir(FS.lstat(path).mode);
      if (isDirectory) {
        walk(path);
      }
      if (path.includes("zz")) {
        // These two say who has installed the package, and what.
        const hidden = isDirectory || ["INSTALLER", "RECORD"].includes(name);
        const sum = hidden ? "" : FS.readFile(path).reduce((a, b) => (a * 31 + b) | 0, 1);
        lines.push(`${isDirectory ? "directory" : "file"} ${path} ${sum}`.trim());
      }
    }
  }

  function outcome(call) {
    try {
      return call();
    } catch {
      return "an error";
    }
  }

  walk("");
  const inMain = LDSO.loadedLibsByName.__main__.exports;
  for (const symbol of Object.keys(inMain).filter((name) => name.includes("zz"))) {
    lines.push(`global ${symbol}`);
  }
  const instances = new Map();
  for (const [name, library] of Object.entries(LDSO.loadedLibsByName)) {
    if (name.includes("zz")) {
      instances.set(library, instances.get(library) ?? name);
      const scope = library.global ? "global" : "local";
      lines.push(`library ${name} is ${scope}, first loaded as ${instances.get(library)}`);
      const exports = typeof library.exports === "object" ? library.exports : {};
      for (const [symbol, call] of Object.entries(exports)) {
        lines.push(`call ${symbol} gives ${outcome(call)} in ${name}`);
      }
    }
  }
  return lines.join("\n");
};
