/** @typedef {import("./types").Pyodide} Pyodide */

/** A `sitecustomize.py` that is in force while Python starts, in releases that have `fsInit`. */
class Customization {
  /** @param {string} source  empty for none */
  constructor(source) {
    this.source = source;
    this.path = "";
  }

  options() {
    /** @param {Pyodide} FS */
    const fsInit = async (FS) => {
      // Pyodide 0.27 makes the directory just after it has called this.
      await undefined;
      const python = FS.readdir("/lib").find((/** @type {string} */ name) =>
        /^python\d+\.\d+$/.test(name),
      );
      this.path = `/lib/${python}/site-packages/sitecustomize.py`;
      FS.writeFile(this.path, this.source);
    };
    return this.source ? { fsInit } : {};
  }

  /** @param {Pyodide} pyodide */
  remove({ FS, _api: { sys } }) {
    if (this.path) {
      FS.unlink(this.path);
      sys.modules.pop("sitecustomize", undefined)?.undo();
    }
  }
}

exports.Customization = Customization;
