// What `set` leaves behind, for each kind of array, buffer and offset.
(() => {
  const SIZE = 400;
  const results = [];
  const buffers = [
    () => new ArrayBuffer(SIZE),
    () => new WebAssembly.Memory({ initial: 1 }).buffer,
  ];
  const filled = (buffer, step) => {
    new Uint8Array(buffer, 0, SIZE).forEach((_, index, bytes) => {
      bytes[index] = index % 32 < 16 ? index * step : 0;
    });
    return buffer;
  };
  for (const makeTarget of buffers) {
    for (const makeSource of [...buffers, null]) {
      for (const [Target, Source] of [
        [Int8Array, Uint8Array],
        [Uint8Array, Int8Array],
        [Uint8Array, Uint8Array],
      ]) {
        for (const offset of [undefined, 13, 96, 97, -1, 1.5]) {
          const buffer = filled(makeTarget(), 1);
          const source = new Source(makeSource ? filled(makeSource(), 3) : buffer, 5, 203);
          try {
            new Target(buffer, 3, 299).set(source, offset);
          } catch (error) {
            results.push(error.name);
          }
          results.push(new Int8Array(buffer, 0, SIZE).join());
        }
      }
    }
  }
  return results.join("\n");
})();
