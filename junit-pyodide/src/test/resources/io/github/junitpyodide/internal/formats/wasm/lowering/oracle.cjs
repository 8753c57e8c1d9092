// Answers each line of stdin, "original [lowered]" in hex, with observe.js's result as JSON. With a
// lowered module, it runs in a realm whose WebAssembly has the engine's replacements.
const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");
const vm = require("node:vm");

const run = (realm, ...parts) =>
  vm.runInContext(fs.readFileSync(path.join(...parts), "utf8"), realm);
const replaced = vm.createContext({ TextDecoder });
const script = (name) => run(replaced, process.argv[2], name);
let current;
script("wasm-api.js")(
  { lower: () => current, explain: () => "" },
  script("wasm-linker.js")(script("wasm-tags.js")()),
);
const observeNative = run(vm.createContext(), __dirname, "observe.js");
const observeLowered = run(replaced, __dirname, "observe.js");

(async () => {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [original, lowered] = line.split(" ");
    current = lowered && Buffer.from(lowered, "hex");
    const observe = lowered ? observeLowered : observeNative;
    console.log(JSON.stringify({ observed: await observe(original) }));
  }
})();
