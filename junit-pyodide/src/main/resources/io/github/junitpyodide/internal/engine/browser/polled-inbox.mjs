// Receives replies and signals by polling Mailbox.java with synchronous requests. This serves a
// guest that cannot wait on shared memory: on the main thread, or outside a secure context.

import { locate } from "./code.mjs";
import { blocking } from "./held-callbacks.mjs";

const MILLIS_BETWEEN_POLLS = 50;

// These globals are captured here, so that a test that mocks them cannot break the protocol.
const { XMLHttpRequest: Request, Blob: Body, atob } = globalThis;
const now = performance.now.bind(performance);

/**
 * Passes frames to Java, and blocks until it answers.
 *
 * @param {string} location
 * @param {Uint8Array[]} frames
 */
export function post(location, frames) {
  const request = new Request();
  request.open("POST", locate(location), false);
  const parts = /** @type {Uint8Array<ArrayBuffer>[]} */ (frames);
  blocking(() => request.send(parts.length > 1 ? new Body(parts) : parts[0]));
  if (request.status !== 200) {
    throw new Error(`The JVM has given up this interpreter (status ${request.status})`);
  }
  return request.responseText;
}

/**
 * Decodes a reply. On the main thread, a synchronous request can be answered only with text.
 *
 * @param {string} base64
 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    bytes[at] = text.charCodeAt(at);
  }
  return bytes;
}

/**
 * @param {string} mailbox
 * @param {() => Uint8Array[]} takeUnsent  frames that go along with the next request
 * @returns {import("./types.js").Inbox}
 */
export function polledInbox(mailbox, takeUnsent) {
  let polled = now();
  return {
    // Python reads element 0 of its interrupt buffer every few instructions, and then clears it.
    signals: {
      get 0() {
        if (now() - polled < MILLIS_BETWEEN_POLLS) {
          return 0;
        }
        const signal = Number(post(`${mailbox}signal`, takeUnsent()));
        polled = now();
        return signal;
      },
      set 0(_) {},
    },

    awaitReply() {
      for (;;) {
        const reply = post(`${mailbox}reply`, takeUnsent());
        if (reply) {
          return decode(reply);
        }
      }
    },
  };
}
