// Passes replies and signals to a worker through memory that it shares with the page.

const [SIGNAL, READY, LENGTH] = [0, 1, 2];
const HEADER_BYTES = 12;
/** A reply larger than this is passed in pieces. */
const PIECE_BYTES = 1 << 20;

/** The page's end of the shared memory. */
export class SharedOutbox {
  memory = new SharedArrayBuffer(HEADER_BYTES + PIECE_BYTES);
  header = new Int32Array(this.memory, 0, 3);
  /** @type {Uint8Array} */
  rest = new Uint8Array();

  /** @param {number} number */
  signal(number) {
    Atomics.store(this.header, SIGNAL, number);
  }

  /** @param {Uint8Array} frame */
  reply(frame) {
    this.header[LENGTH] = frame.length;
    this.rest = frame;
    this.nextPiece();
  }

  nextPiece() {
    new Uint8Array(this.memory, HEADER_BYTES).set(this.rest.subarray(0, PIECE_BYTES));
    this.rest = this.rest.subarray(PIECE_BYTES);
    Atomics.store(this.header, READY, 1);
    Atomics.notify(this.header, READY);
  }
}

/**
 * Returns the worker's end of the shared memory.
 *
 * @param {SharedArrayBuffer} memory
 * @param {() => void} askForNextPiece
 * @returns {import("./types.js").Inbox}
 */
export function sharedInbox(memory, askForNextPiece) {
  const header = new Int32Array(memory, 0, 3);

  function awaitPiece() {
    while (Atomics.exchange(header, READY, 0) === 0) {
      Atomics.wait(header, READY, 0);
    }
  }

  return {
    signals: header.subarray(SIGNAL, SIGNAL + 1),
    awaitReply() {
      awaitPiece();
      const frame = new Uint8Array(header[LENGTH]);
      for (let at = 0; at < frame.length; at += PIECE_BYTES) {
        if (at > 0) {
          askForNextPiece();
          awaitPiece();
        }
        const size = Math.min(PIECE_BYTES, frame.length - at);
        frame.set(new Uint8Array(memory, HEADER_BYTES, size), at);
      }
      return frame;
    },
  };
}
