// The page that Selenium opens. It starts guests, and relays between them and Java's socket.

import { loadCode, locate } from "./code.mjs";
import { runOnMainThread } from "./main-thread.mjs";
import { runInWorker } from "./workers.mjs";

// A packet is a kind, a guest's number and a body. BrowserPage.java has the same numbers.
const [START, SEND, REPLY, SIGNAL, STOP, MESSAGE, ENDED] = [1, 2, 3, 4, 5, 6, 7];
const HEADER_BYTES = 5;

/** @type {Map<number, import("./types.js").Guest>} */
const guests = new Map();
const address = locate(`socket/${location.search.slice(1)}?isolated=${crossOriginIsolated}`);
const socket = new WebSocket(address.replace(/^http/, "ws"));
socket.binaryType = "arraybuffer";

/**
 * @param {number} kind
 * @param {number} number
 * @param {Uint8Array} body
 */
function write(kind, number, body) {
  const packet = new Uint8Array(HEADER_BYTES + body.length);
  packet[0] = kind;
  new DataView(packet.buffer).setUint32(1, number);
  packet.set(body, HEADER_BYTES);
  socket.send(packet);
}

/**
 * @param {number} number
 * @param {import("./types.js").Start} settings
 */
function start(number, settings) {
  const run = settings.mainThread ? runOnMainThread : runInWorker;
  const guest = run(settings, loadCode(settings.runtime), {
    onFrame: (frame) => write(MESSAGE, number, frame),
    onEnd: (reason) => write(ENDED, number, new TextEncoder().encode(reason)),
  });
  guests.set(number, guest);
}

socket.onmessage = (/** @type {MessageEvent<ArrayBuffer>} */ { data }) => {
  const header = new DataView(data);
  const [kind, number] = [header.getUint8(0), header.getUint32(1)];
  const body = new Uint8Array(data, HEADER_BYTES);
  const guest = guests.get(number);
  if (kind === START) {
    start(number, JSON.parse(new TextDecoder().decode(body)));
  } else if (kind === SEND) {
    guest?.request(body);
  } else if (kind === REPLY) {
    guest?.reply?.(body);
  } else if (kind === SIGNAL) {
    guest?.signal?.(body[0]);
  } else if (kind === STOP) {
    guests.delete(number);
    guest?.stop();
  }
};

// On a Grid, the browser outlives a killed JVM until its session times out, so stop the guests.
socket.onclose = () => {
  for (const guest of guests.values()) {
    guest.stop();
  }
};
