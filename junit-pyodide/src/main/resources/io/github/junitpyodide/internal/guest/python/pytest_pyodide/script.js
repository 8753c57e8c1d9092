// The JavaScript side of `selenium.run`, `run_async` and `run_js`.

const AsyncFunction = Object.getPrototypeOf(async () => {}).constructor;

/**
 * @param {unknown} result
 * @param {() => unknown} check
 * @param {string} message
 */
function requireTrue(result, check, message) {
  if (result !== true) {
    throw new Error(`Assertion failed: ${check}\n${message}`.trim());
  }
}

/**
 * @param {any[]} thrown  the error, or nothing
 * @param {string} type
 * @param {string | RegExp} pattern
 */
function requireError(thrown, type, pattern) {
  const [error] = thrown;
  if (error?.constructor.name !== type || !new RegExp(pattern).test(error.message)) {
    const found = thrown.length ? `${error?.constructor.name}: ${error?.message}` : "no error";
    throw new Error(`Expected a ${type} that matches ${pattern}, but got ${found}`);
  }
}

/** The globals that scripts written for pytest-pyodide expect. */
const helpers = {
  /** @param {number} milliseconds */
  sleep: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),

  /** @param {() => unknown} check */
  assert: (check, message = "") => requireTrue(check(), check, message),

  /** @param {() => unknown} check */
  assertAsync: async (check, message = "") => requireTrue(await check(), check, message),

  /** @type {(work: () => unknown, type: string, pattern: string | RegExp) => void} */
  assertThrows(work, type, pattern) {
    const thrown = [];
    try {
      work();
    } catch (error) {
      thrown.push(error);
    }
    requireError(thrown, type, pattern);
  },

  /** @type {(work: () => unknown, type: string, pattern: string | RegExp) => Promise<void>} */
  async assertThrowsAsync(work, type, pattern) {
    const thrown = [];
    try {
      await work();
    } catch (error) {
      thrown.push(error);
    }
    requireError(thrown, type, pattern);
  },
};

/**
 * Keeps the content of what JSON would write as an empty or indexed object.
 *
 * @param {string} _key
 * @param {any} value
 */
function plain(_key, value) {
  if (value instanceof Map) {
    return Object.fromEntries(value);
  }
  const isTypedArray = ArrayBuffer.isView(value) && Symbol.iterator in value;
  return value instanceof Set || isTypedArray ? Array.from(/** @type {any} */ (value)) : value;
}

/**
 * The JSON of `{value}` or of `{error, stack}`.
 *
 * @param {() => unknown} work
 */
async function outcomeOf(work) {
  try {
    return JSON.stringify({ value: await work() }, plain);
  } catch (error) {
    return JSON.stringify({ error: String(error), stack: Object(error).stack ?? "" });
  }
}

/** @param {any} pyodide */
exports.install = (pyodide) => {
  Object.assign(globalThis, helpers, { pyodide }, "self" in globalThis ? {} : { self: globalThis });

  /**
   * What has no JavaScript form becomes undefined.
   *
   * @param {any} result
   */
  function converted(result) {
    if (!(result instanceof pyodide.ffi.PyProxy)) {
      return result;
    }
    const value = result.toJs();
    const isConverted = !(value instanceof pyodide.ffi.PyProxy);
    result.destroy();
    return isConverted ? value : undefined;
  }

  /** @type {Record<string, (code: string) => Promise<string>>} */
  const functions = {
    run: (code) => outcomeOf(() => converted(pyodide.runPython(code))),
    runAsync: (code) => outcomeOf(async () => converted(await pyodide.runPythonAsync(code))),
    runJs: (code) => outcomeOf(() => new AsyncFunction(code)()),
  };
  return functions;
};
