/** Adds `latin1` to GraalJS's `TextDecoder`, which knows only Unicode. Pyodide 314 asks for it. */
() => {
  // On the web, all of these labels mean windows-1252.
  const LABELS = ["ascii", "cp1252", "iso-8859-1", "l1", "latin1", "us-ascii", "windows-1252"];
  const FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });

  /** @param {number} byte */
  const widen = (byte) => (byte >= 0x80 && byte < 0xa0 ? FROM_0X80.charCodeAt(byte - 0x80) : byte);

  /** @param {AllowSharedBufferSource} source */
  function decode(source = new ArrayBuffer(0)) {
    const bytes = ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
      : new Uint8Array(source);
    // Pyodide only ever passes ASCII, which the engine's own decoder does far faster.
    const text = utf8.decode(bytes);
    return text.length === bytes.length && !text.includes("\ufffd")
      ? text
      : utf16.decode(Uint16Array.from(bytes, widen));
  }

  globalThis.TextDecoder = new Proxy(TextDecoder, {
    construct(target, [label, options], newTarget) {
      if (!LABELS.includes(String(label).trim().toLowerCase())) {
        return Reflect.construct(target, [label, options], newTarget);
      }
      return Object.defineProperties(Reflect.construct(target, ["utf-8", options], newTarget), {
        encoding: { value: "windows-1252" },
        decode: { value: decode },
      });
    },
  });
};
