// Runs a module of RandomModule.java with this realm's WebAssembly, and gives all that can be seen
// of it, one observation a line. Two instances share one tag, and the second calls the first.
async (hex) => {
  const { Exception, Instance, Module, RuntimeError, Tag } = WebAssembly;
  const bytes = Uint8Array.from(hex.match(/../g), (pair) => Number.parseInt(pair, 16));
  const lines = [];
  const see = (...values) => void lines.push(values.map(String).join(" "));
  const shared = new Tag({ parameters: ["i32"] });
  const tags = [shared];
  const references = [null, undefined, "text", 0.5, { toString: () => "object" }];
  // V8 traps when it rethrows null, which the standard does not ask for.
  const thrownByScript = ["text", undefined, 7, new Error(), new RangeError(), new RuntimeError()];

  function attempt(work) {
    try {
      return work();
    } catch (error) {
      return describe(error);
    }
  }

  function describe(error) {
    if (thrownByScript.includes(error)) {
      return `script's ${thrownByScript.indexOf(error)}`;
    }
    if (error instanceof Exception) {
      const tag = tags.findIndex((each) => error.is(each));
      // Node 20 aborts when it is asked for a funcref, a vector, or a value after a vector.
      const payload = (tag < 0 ? [] : [0, 1, 2, 3, 5, 8]).map((index) => {
        try {
          return String(error.getArg(tags[tag], index));
        } catch (refusal) {
          return refusal.name;
        }
      });
      return `${error} ${tag} ${error.marked} ${payload}`;
    }
    // Engines differ in which of the two a stack overflow is.
    return error instanceof RuntimeError || error instanceof RangeError ? "trap" : error.name;
  }

  let calls = 0;
  const imports = (peer) => ({
    env: {
      shared,
      log: see,
      log64: see,
      logReference: see,
      reference: (index) => references[index],
      misbehave(value) {
        if (value % 16 < thrownByScript.length) {
          throw thrownByScript[value % 16];
        }
        if (value % 16 < 9) {
          throw Object.assign(new Exception(shared, [value]), { marked: true });
        }
        return value;
      },
      peer(value) {
        try {
          return calls++ < 3 ? peer(value) : value;
        } catch (error) {
          see("passing", describe(error));
          throw error;
        }
      },
    },
  });

  const module = await WebAssembly.compile(bytes.buffer);
  see(WebAssembly.validate(bytes), module instanceof Module, module.constructor === Module);
  see(Module.imports(module).map((entry) => `${entry.module}.${entry.name}:${entry.kind}`));
  see(Module.exports(module).map((entry) => `${entry.name}:${entry.kind}`));
  see(["first", "last"].map((name) => new Uint8Array(Module.customSections(module, name)[0])));
  for (const wrong of [undefined, {}, new Tag({ parameters: ["i64"] })]) {
    see(attempt(() => new Instance(module, { env: { ...imports().env, shared: wrong } })));
  }

  const padded = new Uint8Array([0, ...bytes, 0]).subarray(1, -1);
  let peer = (value) => value;
  for (const instantiate of [
    async () => (await WebAssembly.instantiate(padded, imports(peer))).instance,
    () => WebAssembly.instantiate(module, imports(peer)),
  ]) {
    const instance = await instantiate().catch(describe);
    see(instance, instance instanceof Instance);
    if (instance instanceof Instance) {
      const { main, tag0, ...own } = instance.exports;
      see(Object.keys(instance.exports), Object.isFrozen(instance.exports), tag0 === shared);
      tags.push(...Object.values(own));
      for (let run = 0; run < 8; run++) {
        calls = 0;
        see(
          "end",
          attempt(() => main(run)),
        );
      }
      peer = main;
    }
  }
  return lines.join("\n");
};
