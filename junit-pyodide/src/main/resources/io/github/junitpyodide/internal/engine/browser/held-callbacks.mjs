// While the main thread waits in a synchronous request, Firefox goes on calling some kinds of
// callback, among them those of Pyodide's event loop and of its finalizers. They would enter Python
// in the middle of a `print`, so they are held back until the thread is free.

/** IndexedDB is left out, because its handlers are useless once their event has passed. */
const EVENT_SOURCES = [
  BroadcastChannel,
  FileReader,
  MessagePort,
  XMLHttpRequest,
  XMLHttpRequestEventTarget,
];

const { addEventListener: listen, dispatchEvent: dispatch } = EventTarget.prototype;
// Firefox does not fire timers during a synchronous request, so a timer can hold work back.
const setTimer = setTimeout.bind(globalThis);

let blocked = false;
let held = 0;

/**
 * Runs work that waits for Java, and holds callbacks back meanwhile.
 *
 * @template T
 * @param {() => T} work
 */
export function blocking(work) {
  blocked = true;
  try {
    return work();
  } finally {
    blocked = false;
  }
}

/** Returns whether to hold a callback back. A callback must not overtake those already held. */
function mustWait() {
  return blocked || held > 0;
}

/** @param {() => void} work */
function hold(work) {
  held++;
  setTimer(() => {
    held--;
    work();
  });
}

/**
 * Holds an event back before the page's listeners get it. Events that a script dispatches pass.
 *
 * @this {EventTarget}
 * @param {Event} event
 */
function holdEvent(event) {
  if (event.isTrusted && mustWait()) {
    event.stopImmediatePropagation();
    hold(() => dispatch.call(this, event));
  }
}

/** @param {EventTarget} prototype */
function guardEvents(prototype) {
  prototype.addEventListener = function (type, ...rest) {
    listen.call(this, type, holdEvent, true);
    listen.call(this, type, ...rest);
  };
  for (const [name, { set }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (set && name.startsWith("on")) {
      Object.defineProperty(prototype, name, {
        set(handler) {
          listen.call(this, name.slice("on".length), holdEvent, true);
          set.call(this, handler);
        },
      });
    }
  }
}

/**
 * Makes a function or constructor hold back the callback that is its first argument.
 *
 * @param {object | undefined} owner
 * @param {string} name
 */
function guardCallback(owner, name) {
  /** @type {(values: unknown[]) => unknown[]} */
  const guard = ([callback, ...rest]) => {
    /** @type {(...values: unknown[]) => unknown} */
    const guarded = (...values) => {
      const call = () => Reflect.apply(Object(callback), undefined, values);
      return mustWait() ? new Promise((resolve) => hold(() => resolve(0))).then(call) : call();
    };
    return [typeof callback === "function" ? guarded : callback, ...rest];
  };
  if (owner) {
    const guarding = new Proxy(Reflect.get(owner, name), {
      apply: (original, self, values) => Reflect.apply(original, self, guard(values)),
      construct: (original, values, kind) => Reflect.construct(original, guard(values), kind),
    });
    Reflect.set(owner, name, guarding);
  }
}

/** Installs the guards. Call this before Pyodide loads. */
export function guardCallbacks() {
  for (const source of EVENT_SOURCES) {
    guardEvents(source.prototype);
  }
  guardCallback(globalThis, "FinalizationRegistry");
  guardCallback(HTMLCanvasElement.prototype, "toBlob");
  guardCallback(Reflect.get(globalThis, "Scheduler")?.prototype, "postTask");
}
