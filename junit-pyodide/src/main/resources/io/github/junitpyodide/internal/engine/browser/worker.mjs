// The script of a guest's Web Worker.

import { startBridge } from "./host.mjs";
import { polledInbox } from "./polled-inbox.mjs";
import { sharedInbox } from "./shared-inbox.mjs";

const post = postMessage.bind(globalThis);
/** @type {import("../../guest/js/types.js").Bridge | undefined} */
let bridge;

/** @param {Uint8Array} frame */
function send(frame) {
  post({ junitPyodide: frame }, { transfer: [/** @type {ArrayBuffer} */ (frame.buffer)] });
}

// No event tells a page that its worker has closed itself.
globalThis.close = () => post({ junitPyodide: "closed" });

addEventListener("message", (event) => {
  event.stopImmediatePropagation();
  if (bridge) {
    bridge.receive(event.data);
    return;
  }
  const { settings, code, memory } = event.data;
  const inbox = memory
    ? sharedInbox(memory, () => post({ junitPyodide: "next piece" }))
    : polledInbox(settings.mailbox, () => []);
  bridge = startBridge(settings, code, inbox, send);
});
