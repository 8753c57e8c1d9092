/**
 * Links the modules that ExceptionLowering.java has rewritten: it keeps their tags, and throws and
 * catches for them.
 *
 * @param {import("./lowering").Tags} tags
 * @returns {(module: WebAssembly.Module) => import("./lowering").LoweredModule}
 */
(tags) => {
  /** @typedef {import("./lowering").Thrown} Thrown */
  const PREFIX = "junit-pyodide.lowered.";
  const { Instance, LinkError, Module, RuntimeError } = WebAssembly;
  const { customSections, exports: exportsOf, imports: importsOf } = Module;

  // A trap is a RuntimeError that the engine made. One that a script made can be caught by wasm.
  const madeByScript = new WeakSet();
  /** @param {object} error */
  const noted = (error) => {
    madeByScript.add(error);
    return error;
  };
  WebAssembly.RuntimeError = RuntimeError.prototype.constructor = new Proxy(RuntimeError, {
    construct: (target, args, newTarget) => noted(Reflect.construct(target, args, newTarget)),
    apply: (target, _, args) => noted(Reflect.construct(target, args)),
  });

  /**
   * Returns whether wasm can catch the error, which excludes traps and stack overflows. Only the
   * engine's wording tells a stack overflow from another RangeError.
   *
   * @param {unknown} error
   */
  const isCatchable = (error) =>
    error instanceof RuntimeError
      ? madeByScript.has(error)
      : !(error instanceof RangeError && error.message === "Maximum call stack size exceeded");

  /**
   * Returns the functions that HostFunction.java describes.
   *
   * @param {WebAssembly.Table} table
   * @param {object[]} own  the instance's tags
   */
  function hostFunctions(table, own) {
    /** @type {(() => void)[]} */
    const thunks = [];
    /** @type {WebAssembly.ModuleImports} */
    const host = {
      table,
      /** @param {number} slot */
      guard(slot) {
        try {
          thunks[slot] ??= table.get(slot);
          thunks[slot]();
          return null;
        } catch (error) {
          if (!isCatchable(error)) {
            throw error;
          }
          return tags.box(error);
        }
      },
      /** @param {Thrown} thrown */
      raise(thrown) {
        throw thrown.value;
      },
      create: (/** @type {number} */ tag) => tags.create(own[tag]),
      matches: (/** @type {Thrown} */ thrown, /** @type {number} */ tag) => thrown.tag === own[tag],
    };
    for (const type of ["i32", "i64", "funcref", "externref"]) {
      host[`append_${type}`] = (/** @type {Thrown} */ thrown, /** @type {unknown} */ value) =>
        thrown.payload.push(value);
      host[`read_${type}`] = (/** @type {Thrown} */ thrown, /** @type {number} */ index) =>
        thrown.payload[index];
    }
    return host;
  }

  /**
   * @param {import("./lowering").Manifest} manifest
   * @param {import("./lowering").WasmValue} imports
   */
  const resolveTags = (manifest, imports) =>
    manifest.tags.map((types, index) => {
      const entry = manifest.imports[index];
      if (!entry) {
        return tags.define(types);
      }
      const tag = imports[entry.module][entry.name];
      if (tags.parametersOf(tag)?.join() !== types.join()) {
        const subject = `Import #${entry.position} "${entry.module}" "${entry.name}"`;
        throw new LinkError(`${subject} must be a WebAssembly.Tag of (${types.join(", ")})`);
      }
      return tag;
    });

  /**
   * @template T
   * @param {T[]} list
   * @param {[number, T][]} removed  by ascending position
   */
  function putBack(list, removed) {
    for (const [position, entry] of removed) {
      list.splice(position, 0, entry);
    }
    return list;
  }

  return (module) => {
    /** @param {string} name */
    const section = (name) => customSections(module, PREFIX + name).at(-1) ?? new ArrayBuffer(0);
    /** @type {import("./lowering").Manifest} */
    const manifest = JSON.parse(new TextDecoder().decode(section("manifest")));
    const installer = new Module(section("installer"));
    return {
      imports: () =>
        putBack(
          /** @type {object[]} */ (importsOf(module)),
          manifest.imports.map(({ position, ...names }) => [position, { ...names, kind: "tag" }]),
        ),

      exports: () =>
        putBack(
          /** @type {{ name: string }[]} */ (exportsOf(module)),
          manifest.exports.map(({ position, name }) => [position, { name, kind: "tag" }]),
        ).filter(({ name }) => !name.startsWith(PREFIX)),

      instantiate(imports, construct) {
        const own = resolveTags(manifest, imports);
        const instance = construct();
        const table = /** @type {WebAssembly.Table} */ (instance.exports[`${PREFIX}table`]);
        new Instance(installer, { host: hostFunctions(table, own) });
        const exports = Object.create(null);
        const entries = putBack(
          /** @type {[string, unknown][]} */ (Object.entries(instance.exports)),
          manifest.exports.map(({ position, name, tag }) => [position, [name, own[tag]]]),
        );
        for (const [name, value] of entries) {
          if (!name.startsWith(PREFIX)) {
            exports[name] = value;
          }
        }
        Object.defineProperty(instance, "exports", { value: Object.freeze(exports) });
        if (manifest.start >= 0) {
          table.get(manifest.start)();
        }
        return instance;
      },
    };
  };
};
