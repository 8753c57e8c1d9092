/**
 * Gives GraalJS the exception handling that GraalWasm lacks.
 *
 * @param {import("./graal-host").GraalLowering} java
 * @param {() => import("./lowering").Tags} defineTags  wasm-tags.js
 * @param {(tags: import("./lowering").Tags) => unknown} createLinker  wasm-linker.js
 * @param {(lowering: import("./lowering").Lowering, linker: unknown) => void} replaceApi  wasm-api.js
 */
(java, defineTags, createLinker, replaceApi) => {
  /** @type {import("./lowering").Lowering} */
  const lowering = {
    lower({ buffer, byteOffset, byteLength }) {
      const lowered = java.lower(buffer, byteOffset, byteLength);
      return lowered === null ? null : Reflect.construct(ArrayBuffer, [lowered]);
    },
    explain: ({ buffer, byteOffset, byteLength }) => java.explain(buffer, byteOffset, byteLength),
  };
  replaceApi(lowering, createLinker(defineTags()));
};
