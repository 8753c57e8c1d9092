/** @typedef {import("./types").Message} Message */

const encoder = new TextEncoder();
const decoder = new TextDecoder();
/** How much may be on its way to Java before the guest waits for Java to catch up. */
const WINDOW_BYTES = 1 << 20;
const COST_OF_A_MESSAGE = 512;

/**
 * A frame is a count, then each part's length and bytes. The first part is JSON.
 *
 * @param {string} text
 * @param {Uint8Array[]} blobs
 */
function encode(text, blobs) {
  const parts = [encoder.encode(text), ...blobs];
  const frame = new Uint8Array(parts.reduce((size, part) => size + 4 + part.length, 4));
  const view = new DataView(frame.buffer);
  view.setUint32(0, parts.length);
  let at = 4;
  for (const part of parts) {
    view.setUint32(at, part.length);
    frame.set(part, at + 4);
    at += 4 + part.length;
  }
  return frame;
}

/**
 * @param {Uint8Array} frame
 * @returns {Message}
 */
function decode(frame) {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.byteLength);
  const parts = [];
  let at = 4;
  for (let left = view.getUint32(0); left > 0; left--) {
    const end = at + 4 + view.getUint32(at);
    parts.push(frame.subarray(at + 4, end));
    at = end;
  }
  return { text: decoder.decode(parts[0]), blobs: parts.slice(1) };
}

/** Messages to Java, and calls that wait for its answer. */
class Channel {
  /** @param {import("./types").Host} host */
  constructor(host) {
    this.host = host;
    this.unacknowledged = 0;
  }

  /**
   * @param {string} text
   * @param {Uint8Array[]} [blobs]
   */
  send(text, blobs = []) {
    if (this.unacknowledged > WINDOW_BYTES) {
      this.call('{"t":"sync"}');
    }
    const frame = encode(text, blobs);
    this.unacknowledged += frame.length + COST_OF_A_MESSAGE;
    this.host.send(frame);
  }

  /**
   * @param {string} text
   * @param {Uint8Array[]} [blobs]
   */
  call(text, blobs = []) {
    this.host.send(encode(text, blobs));
    return this.receive(this.host.awaitReply());
  }

  /** @param {Uint8Array} frame */
  receive(frame) {
    this.unacknowledged = 0;
    return decode(frame);
  }
}

exports.Channel = Channel;
