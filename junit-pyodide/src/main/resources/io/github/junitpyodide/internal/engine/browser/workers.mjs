// The page's side of a guest in a Web Worker.

import { locate } from "./code.mjs";
import { SharedOutbox } from "./shared-inbox.mjs";

/**
 * @param {import("./types.js").Start} settings
 * @param {Promise<import("./types.js").Code>} loading
 * @param {import("./types.js").Listener} listener
 * @returns {import("./types.js").Guest}
 */
export function runInWorker(settings, loading, listener) {
  const worker = new Worker(locate("worker.mjs"), { type: "module" });
  const outbox = settings.mailbox ? undefined : new SharedOutbox();
  worker.onerror = ({ message }) => listener.onEnd(`its worker failed: ${message ?? "no script"}`);
  // A test can post messages too, but not under this key.
  worker.onmessage = ({ data }) => {
    const message = data?.junitPyodide;
    if (message instanceof Uint8Array) {
      listener.onFrame(message);
    } else if (message === "next piece") {
      outbox?.nextPiece();
    } else if (message === "closed") {
      listener.onEnd("its worker was closed");
    }
  };
  const started = loading
    .then((code) => worker.postMessage({ settings, code, memory: outbox?.memory }))
    .catch((error) => listener.onEnd(`the page did not load its scripts: ${error}`));
  return {
    request: (frame) => started.then(() => worker.postMessage(frame, [frame.buffer])),
    reply: (frame) => outbox?.reply(frame),
    signal: (number) => outbox?.signal(number),
    stop: () => worker.terminate(),
  };
}
