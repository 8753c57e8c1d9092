const { parseAnswer } = require("./protocol.js");

const encoder = new TextEncoder();
const decoder = new TextDecoder();
/** After sending this many bytes, the guest waits for Java to catch up. */
const WINDOW_BYTES = 1 << 20;
const COST_OF_A_MESSAGE = 512;

/**
 * Builds a frame: the number of parts, then each part's length and bytes. The first part is JSON.
 *
 * @param {Uint8Array[]} parts
 */
function encode(parts) {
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
 * @returns {import("./types").Decoded}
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

/** Sends messages to Java, and asks questions that wait for its answer. */
class Channel {
  /** @param {import("./types").Host} host */
  constructor(host) {
    this.host = host;
    this.unacknowledged = 0;
  }

  /**
   * @param {import("./types").Notice} message
   * @param {Uint8Array[]} [blobs]
   */
  send(message, blobs = []) {
    this.sendParts([encoder.encode(JSON.stringify(message)), ...blobs]);
  }

  /**
   * @template {import("./types").HostAnswer["type"]} Type
   * @param {import("./types").Question} question
   * @param {Type[]} expected  the types that can answer it
   * @param {Uint8Array[]} [blobs]
   */
  ask(question, expected, blobs = []) {
    const reply = this.askParts([encoder.encode(JSON.stringify(question)), ...blobs]);
    return { answer: parseAnswer(reply.text, expected), blobs: reply.blobs };
  }

  /** @param {Uint8Array[]} parts  a message that is encoded already */
  sendParts(parts) {
    const frame = encode(parts);
    if (this.unacknowledged > WINDOW_BYTES) {
      this.ask({ type: "sync" }, ["proceed"]);
    }
    this.unacknowledged += frame.length + COST_OF_A_MESSAGE;
    this.host.send(frame);
  }

  /** @param {Uint8Array[]} parts  a question that is encoded already */
  askParts(parts) {
    this.host.send(encode(parts));
    return this.receive(this.host.awaitReply());
  }

  /** @param {Uint8Array} frame */
  receive(frame) {
    this.unacknowledged = 0;
    return decode(frame);
  }
}

exports.Channel = Channel;
