// Runs a guest on the page's own thread.

import { guardCallbacks } from "./held-callbacks.mjs";
import { startBridge } from "./host.mjs";
import { polledInbox, post } from "./polled-inbox.mjs";

/** Up to this many frames in a row are sent immediately. Further frames are sent in batches. */
const BURST = 64;
const MILLIS_TO_EARN_ONE = 10;

const now = performance.now.bind(performance);

/**
 * Frames on their way to Java. A socket does not send while this thread computes, so they go by
 * synchronous request, which takes milliseconds.
 */
class Outbox {
  /** @type {Uint8Array[]} */
  unsent = [];
  credit = BURST;
  counted = now();

  /** @param {string} mailbox */
  constructor(mailbox) {
    this.mailbox = mailbox;
  }

  /** @param {Uint8Array} frame */
  send(frame) {
    const time = now();
    this.credit = Math.min(BURST, this.credit + (time - this.counted) / MILLIS_TO_EARN_ONE);
    this.counted = time;
    this.unsent.push(frame);
    if (this.credit >= 1) {
      this.credit--;
      this.flush();
    } else if (this.unsent.length === 1) {
      Promise.resolve().then(() => this.flush());
    }
  }

  take() {
    return this.unsent.splice(0);
  }

  flush() {
    if (this.unsent.length > 0) {
      post(`${this.mailbox}frames`, this.take());
    }
  }
}

/**
 * @param {import("./types.js").Start} settings
 * @param {Promise<import("./types.js").Code>} loading
 * @param {import("./types.js").Listener} listener
 * @returns {import("./types.js").Guest}
 */
export function runOnMainThread(settings, loading, listener) {
  guardCallbacks();
  const mailbox = String(settings.mailbox);
  const outbox = new Outbox(mailbox);
  const inbox = polledInbox(mailbox, () => outbox.take());
  const started = loading.then((code) =>
    startBridge(settings, code, inbox, (frame) => outbox.send(frame)),
  );
  started.catch((error) => listener.onEnd(`the page did not load its scripts: ${error}`));
  return {
    request: (frame) => started.then((bridge) => bridge.receive(frame)),
    stop: () => location.replace("about:blank"),
  };
}
