const encoder = new TextEncoder();
const STREAM_OF = { log: 1, info: 1, debug: 1, warn: 2, error: 2, trace: 2 };

/**
 * @param {unknown} value
 * @returns {string}
 */
function show(value) {
  try {
    const plain = Array.isArray(value) || value?.constructor === Object;
    return plain ? JSON.stringify(value) : String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/**
 * Makes JavaScript's console write to the guest's stdout and stderr.
 *
 * @param {import("./streams.js").Streams} streams
 * @param {(line: string) => boolean} intercept  returns true for a line that is not output
 */
function redirectConsole(streams, intercept) {
  for (const [method, fd] of Object.entries(STREAM_OF)) {
    Reflect.set(console, method, (/** @type {unknown[]} */ ...values) => {
      const line = values.map(show).join(" ");
      if (!intercept(line)) {
        streams.write(fd, encoder.encode(`${line}\n`));
      }
    });
  }
}

exports.show = show;
exports.redirectConsole = redirectConsole;
