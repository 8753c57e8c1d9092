// The bridge's support for stack switching (JSPI). `_switching.py` has Python's part.

/** @typedef {import("./types").Host["signals"]} Signals */

/** Makes the engine look like one without stack switching, to a Pyodide that is not loaded yet. */
function hideSwitching() {
  for (const name of ["Suspender", "Suspending", "SuspendError", "promising"]) {
    Reflect.deleteProperty(WebAssembly, name);
  }
}

/**
 * Returns an interrupt buffer that also reaches a call on its own stack. From 3.13 on, Python tells
 * only its first thread state of a signal. Any other notices a pending call when it takes the GIL.
 *
 * @param {Signals} signals
 * @param {import("./types").Pyodide} module  Emscripten's
 * @returns {Signals}
 */
function signalsForAllStacks(signals, module) {
  const checkSignals = module.addFunction(() => module._PyErr_CheckSignals(), "ii");
  return {
    get 0() {
      const signal = signals[0];
      if (signal) {
        signals[0] = 0;
        module._PyErr_SetInterruptEx(signal);
        module._Py_AddPendingCall(checkSignals, 0);
        module._PyEval_RestoreThread(module._PyEval_SaveThread());
      }
      return 0;
    },
    set 0(_) {},
  };
}

exports.hideSwitching = hideSwitching;
exports.signalsForAllStacks = signalsForAllStacks;
