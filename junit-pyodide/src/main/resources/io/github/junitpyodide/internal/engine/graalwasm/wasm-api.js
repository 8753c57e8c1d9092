/**
 * Makes every function of `WebAssembly` that takes bytes lower their exception handling first.
 *
 * @param {import("./lowering").Lowering} lowering
 * @param {(module: WebAssembly.Module) => import("./lowering").LoweredModule} linker
 */
(lowering, linker) => {
  const { CompileError, Instance, Module, validate } = WebAssembly;
  /** @type {WeakMap<object, import("./lowering").LoweredModule>} */
  const lowered = new WeakMap();

  /**
   * Returns a view of the bytes, or null for any other value, which the engine then refuses itself.
   *
   * @param {unknown} source
   */
  function bytesOf(source) {
    if (ArrayBuffer.isView(source)) {
      return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
    }
    return source instanceof ArrayBuffer ? new Uint8Array(source) : null;
  }

  WebAssembly.Module = Module.prototype.constructor = new Proxy(Module, {
    construct(_, [source], newTarget) {
      const bytes = bytesOf(source);
      const rewritten = bytes && lowering.lower(bytes);
      try {
        const module = Reflect.construct(Module, [rewritten ?? source], newTarget);
        if (rewritten) {
          lowered.set(module, linker(module));
        }
        return module;
      } catch (error) {
        const reason = bytes && error instanceof CompileError && lowering.explain(bytes);
        throw reason ? new CompileError(reason) : error;
      }
    },
  });

  WebAssembly.Instance = Instance.prototype.constructor = new Proxy(Instance, {
    construct(_, [module, imports], newTarget) {
      const construct = () => Reflect.construct(Instance, [module, imports], newTarget);
      return lowered.get(module)?.instantiate(imports, construct) ?? construct();
    },
  });

  for (const list of /** @type {const} */ (["imports", "exports"])) {
    const original = Module[list];
    Reflect.set(Module, list, (/** @type {WebAssembly.Module} */ module) =>
      lowered.has(module) ? lowered.get(module)?.[list]() : original(module),
    );
  }

  // A script that replaces these later must not change what the functions below do.
  const { Instance: LoweringInstance, Module: LoweringModule } = WebAssembly;

  Object.assign(WebAssembly, {
    /** @param {BufferSource} source */
    validate(source) {
      const bytes = bytesOf(source);
      return validate((bytes && lowering.lower(bytes)) ?? source);
    },

    compile: async (/** @type {BufferSource} */ source) => new LoweringModule(source),

    /**
     * @param {BufferSource | WebAssembly.Module} source
     * @param {WebAssembly.Imports} [imports]
     */
    async instantiate(source, imports) {
      if (source instanceof Module) {
        return new LoweringInstance(source, imports);
      }
      const module = new LoweringModule(source);
      // As in the standard, the imports are read only after the caller has gone on.
      await undefined;
      return { module, instance: new LoweringInstance(module, imports) };
    },
  });
};
