// The main thread of the Node process. It runs each guest in a worker, and relays frames between
// those workers and Java. It never blocks, so it can always signal a guest, stop it, and
// end the process when the JVM is gone.

const fs = require("node:fs");
const net = require("node:net");
const v8 = require("node:v8");
const { MessageChannel, Worker } = require("node:worker_threads");

// A packet is a length, a kind, a guest's number and a body. NodeProcess.java has the same numbers.
const [START, SEND, REPLY, SIGNAL, STOP, HELLO, MESSAGE, ENDED] = [1, 2, 3, 4, 5, 6, 7, 8];
const HEADER_BYTES = 9;
const NODES_RESERVE_KILOBYTES = 192;

/**
 * @typedef {object} Guest
 * @property {Worker} worker
 * @property {import("node:worker_threads").MessagePort} replies
 * @property {Int32Array} signals
 * @property {Int32Array} replyCount
 */

/** @type {Map<number, Guest>} */
const guests = new Map();
/** @type {{ key: string, module: WebAssembly.Module } | undefined} */
let compiled;

// A boot makes many objects that live on. V8 would copy them again each time that it grew a space.
v8.setFlagsFromString("--min-semi-space-size=16 --initial-old-space-size=128");
if (Number.parseInt(process.versions.node, 10) <= 20) {
  // Node up to 20 optimises much code that only a boot runs, so raise the thresholds. The one for
  // wasm is the default of later releases.
  v8.setFlagsFromString("--interrupt-budget=2000000 --wasm-tiering-budget=13000000");
}

// Ctrl-C reaches every process of the terminal. Node ignores it, so that the JVM can first ask
// where Python is. The JVM then ends this process.
process.on("SIGINT", () => {});

const [port, token] = String(process.env.JUNIT_PYODIDE_CHANNEL).split(" ");
const socket = net.connect({ host: "127.0.0.1", port: Number(port), noDelay: true });
socket.on("error", () => {});
socket.on("close", () => process.kill(process.pid, "SIGKILL"));

/**
 * @param {number} kind
 * @param {number} number
 * @param {Uint8Array} body
 */
function write(kind, number, body) {
  const header = Buffer.allocUnsafe(HEADER_BYTES);
  header.writeUInt32BE(body.length);
  header[4] = kind;
  header.writeUInt32BE(number, 5);
  if (!socket.writableCorked) {
    socket.cork();
    setImmediate(() => socket.uncork());
  }
  socket.write(header);
  socket.write(body);
}

/**
 * Compiles a runtime's wasm. Guests of one runtime share the result, which holds no state.
 *
 * @param {string} key
 * @param {string} directory
 */
function compile(key, directory) {
  try {
    if (compiled?.key !== key) {
      const bytes = fs.readFileSync(`${directory}/pyodide.asm.wasm`);
      compiled = { key, module: new WebAssembly.Module(bytes) };
    }
    return compiled.module;
  } catch {
    // Pyodide will meet the same error, and the guest reports it.
    return undefined;
  }
}

/**
 * @param {number} number
 * @param {Record<string, string>} settings
 */
function start(number, settings) {
  if ("Suspending" in WebAssembly) {
    // With stack switching, Python does not run on the worker's own stack. V8 uses the smaller of
    // these two sizes.
    const kilobytes = Number(settings.stackBytes) / 1024 - NODES_RESERVE_KILOBYTES;
    v8.setFlagsFromString(`--stack-size=${kilobytes}`);
    v8.setFlagsFromString(`--wasm-stack-switching-stack-size=${kilobytes}`);
  }
  const { port1: replies, port2 } = new MessageChannel();
  const signals = new Int32Array(new SharedArrayBuffer(4));
  const replyCount = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(settings.worker, {
    eval: true,
    env: {},
    workerData: { settings, signals, replyCount, replies: port2 },
    transferList: [port2],
    resourceLimits: { stackSizeMb: Number(settings.stackBytes) / 2 ** 20 },
  });
  let reason = "";
  worker.on("message", (frame) => write(MESSAGE, number, frame));
  worker.on("error", (error) => {
    reason = String(error).slice(0, 2000);
  });
  worker.on("exit", (status) => {
    guests.delete(number);
    replies.close();
    write(ENDED, number, Buffer.from(reason || `its thread ended with status ${status}`));
  });
  guests.set(number, { worker, replies, signals, replyCount });
  worker.postMessage(compile(settings.fingerprint, settings.directory));
}

/**
 * @param {number} kind
 * @param {number} number
 * @param {Uint8Array<ArrayBuffer>} body
 */
function handle(kind, number, body) {
  const guest = guests.get(number);
  if (kind === START) {
    start(number, JSON.parse(Buffer.from(body).toString()));
  } else if (guest && kind === SEND) {
    guest.worker.postMessage(body, [body.buffer]);
  } else if (guest && kind === REPLY) {
    guest.replies.postMessage(body, [body.buffer]);
    Atomics.add(guest.replyCount, 0, 1);
    Atomics.notify(guest.replyCount, 0);
  } else if (guest && kind === SIGNAL) {
    Atomics.store(guest.signals, 0, body[0]);
  } else if (guest && kind === STOP) {
    guest.worker.terminate();
  }
}

const header = new Uint8Array(HEADER_BYTES);
let target = header;
let filled = 0;

socket.on("data", (/** @type {Buffer} */ chunk) => {
  let at = 0;
  while (at < chunk.length || filled === target.length) {
    const piece = chunk.subarray(at, at + target.length - filled);
    target.set(piece, filled);
    filled += piece.length;
    at += piece.length;
    if (filled === target.length) {
      filled = 0;
      if (target === header) {
        target = new Uint8Array(new DataView(header.buffer).getUint32(0));
      } else {
        handle(header[4], new DataView(header.buffer).getUint32(5), target);
        target = header;
      }
    }
  }
});

write(HELLO, 0, Buffer.from(`${token} ${process.versions.node}`));
