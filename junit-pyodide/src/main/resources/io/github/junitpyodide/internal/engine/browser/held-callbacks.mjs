// While the main thread waits in a synchronous request, Firefox goes on calling some kinds of
// callback, among them those of Pyodide's event loop and of its finalizers. They would enter Python
// in the middle of a `print`, so they are held back until the thread is free.

/** IndexedDB is not among these: its handlers are of no use once their event has passed. */
const EVENT_SOURCES = [
  BroadcastChannel,
  FileReader,
  MessagePort,
  XMLHttpRequest,
  XMLHttpRequestEventTarget,
];

const { addEventListener: listen, dispatchEvent: dispatch } = EventTarget.prototype;
// Firefox does keep timers back.
const setTimer = setTimeout.bind(globalThis);

let blocked = false;
let held = 0;

/**
 * Does work that waits for Java.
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

/** Nothing may overtake what is held already. */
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
 * Hears an event before the page's own listeners. One that a script dispatches passes.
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
 * Guards the callback that a function or a constructor takes first.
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

/** To be called before Pyodide loads. */
export function guardCallbacks() {
  for (const source of EVENT_SOURCES) {
    guardEvents(source.prototype);
  }
  guardCallback(globalThis, "FinalizationRegistry");
  guardCallback(HTMLCanvasElement.prototype, "toBlob");
  guardCallback(Reflect.get(globalThis, "Scheduler")?.prototype, "postTask");
}
