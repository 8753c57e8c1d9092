/**
 * Defines `WebAssembly.Tag` and `WebAssembly.Exception`, for lowered modules.
 *
 * @returns {import("./lowering").Tags}
 */
() => {
  /** @typedef {import("./lowering").Thrown} Thrown */
  /** @typedef {import("./lowering").WasmValue} WasmValue */
  const TYPES = ["i32", "i64", "f32", "f64", "v128", "funcref", "externref"];
  /** @type {WeakMap<object, string[]>} */
  const parameters = new WeakMap();
  /** @type {WeakMap<object, Thrown>} */
  const boxes = new WeakMap();
  const bits = new DataView(new ArrayBuffer(8));

  /** @param {unknown} tag */
  function typesOf(tag) {
    const types = parameters.get(Object(tag));
    if (!types) {
      throw new TypeError("Expected a WebAssembly.Tag");
    }
    return types;
  }

  /**
   * @param {string} type
   * @param {WasmValue} value
   */
  function store(type, value) {
    switch (type) {
      case "i32":
        return value | 0;
      case "i64":
        return BigInt.asIntN(64, value);
      case "f32":
        bits.setFloat32(0, value);
        return bits.getInt32(0);
      case "f64":
        bits.setFloat64(0, value);
        return bits.getBigInt64(0);
      case "v128":
        throw new TypeError("JavaScript cannot pass a v128");
      default:
        return value;
    }
  }

  /**
   * @param {string} type
   * @param {WasmValue} stored
   */
  function restore(type, stored) {
    switch (type) {
      case "f32":
        bits.setInt32(0, stored);
        return bits.getFloat32(0);
      case "f64":
        bits.setBigInt64(0, stored);
        return bits.getFloat64(0);
      case "v128":
        throw new TypeError("JavaScript cannot take a v128");
      default:
        return stored;
    }
  }

  class Tag {
    /** @param {{ parameters: Iterable<string> }} type */
    constructor(type) {
      const types = [...type.parameters].map((name) => (name === "anyfunc" ? "funcref" : name));
      if (!types.every((name) => TYPES.includes(name))) {
        throw new TypeError(`A tag's parameters must be among ${TYPES.join(", ")}`);
      }
      parameters.set(this, types);
    }
  }

  class Exception {
    /**
     * @param {Tag} tag
     * @param {Iterable<WasmValue>} payload
     * @param {{ traceStack?: boolean }} [options]
     */
    constructor(tag, payload, options) {
      const types = typesOf(tag);
      const values = [...payload];
      if (values.length !== types.length) {
        throw new TypeError(`The tag takes ${types.length} values, not ${values.length}`);
      }
      const stored = types.map((type, index) => store(type, values[index]));
      boxes.set(this, { value: this, tag, payload: stored });
      if (options?.traceStack) {
        Object.defineProperty(this, "stack", { value: new Error().stack, configurable: true });
      }
    }

    /** @param {Tag} tag */
    is(tag) {
      typesOf(tag);
      return boxes.get(this)?.tag === tag;
    }

    /**
     * @param {Tag} tag
     * @param {number} index
     */
    getArg(tag, index) {
      if (!this.is(tag)) {
        throw new TypeError("The exception has another tag");
      }
      const types = typesOf(tag);
      if (!(index in types)) {
        throw new RangeError(`The exception has no value at index ${index}`);
      }
      const vectors = types.slice(0, index).filter((type) => type === "v128").length;
      return restore(types[index], boxes.get(this)?.payload[Number(index) + vectors]);
    }
  }

  for (const [name, value] of Object.entries({ Tag, Exception })) {
    Object.defineProperty(value.prototype, Symbol.toStringTag, { value: `WebAssembly.${name}` });
    Object.defineProperty(WebAssembly, name, { value, writable: true, configurable: true });
  }

  return {
    define: (types) => new Tag({ parameters: types }),
    parametersOf: (value) => parameters.get(Object(value)),
    create(tag) {
      const thrown = { value: Object.create(Exception.prototype), tag, payload: [] };
      boxes.set(thrown.value, thrown);
      return thrown;
    },
    box: (value) => boxes.get(Object(value)) ?? { value, payload: [] },
  };
};
