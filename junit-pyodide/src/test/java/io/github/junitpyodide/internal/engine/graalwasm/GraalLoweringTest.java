package io.github.junitpyodide.internal.engine.graalwasm;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wasm.lowering.NodeOracle;
import io.github.junitpyodide.internal.formats.wasm.lowering.RandomModule;
import java.nio.file.Files;
import java.util.HexFormat;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Value;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tests GraalWasm's {@code WebAssembly} object, without Pyodide. */
@Tag("graalwasm")
class GraalLoweringTest {
  private static final String COPIES =
      "/io/github/junitpyodide/internal/engine/graalwasm/copies.js";

  private static GraalContexts contexts;

  @BeforeAll
  static void start() {
    contexts = new GraalContexts("GraalWasm 1");
  }

  private static Context prepared() {
    Context context = contexts.create();
    contexts.prepare(context);
    return context;
  }

  @Test
  void runsGeneratedModulesAsNodeDoes() throws Exception {
    try (NodeOracle node = new NodeOracle();
        Context context = prepared()) {
      Value observe = context.eval("js", Files.readString(NodeOracle.resource("observe.js")));
      Value settle =
          context.eval(
              "js", "(promise, to) => promise.then((x) => to.x = x, (e) => to.x = e.stack)");
      for (int seed = 0; seed < Integer.getInteger("test.modules", 60); seed++) {
        byte[] module = RandomModule.of(seed);
        Value result = context.eval("js", "({})");
        settle.execute(observe.execute(HexFormat.of().formatHex(module)), result);
        assertThat(result.getMember("x").asString())
            .as("seed " + seed)
            .isEqualTo(node.observe(module));
      }
    }
  }

  @Test
  void asksTheEngineWithAModuleThatNeedsLegacyExceptions() {
    try (Context bare = contexts.create();
        Context prepared = prepared()) {
      assertThat(GraalContexts.compiles(bare, "0061736d01000000")).isTrue();
      assertThat(GraalContexts.compiles(bare, GraalContexts.PROBE)).isFalse();
      assertThat(GraalContexts.compiles(prepared, GraalContexts.PROBE)).isTrue();
    }
  }

  @Test
  void lowersEqualBytesOnce() {
    GraalLowering lowering = new GraalLowering("GraalWasm 1");
    byte[] first = lowering.lower(RandomModule.of(1)).orElseThrow();
    assertThat(lowering.lower(RandomModule.of(1))).containsSame(first);
    assertThat(lowering.lower(RandomModule.of(2)).orElseThrow()).isNotEqualTo(first);
  }

  @Test
  void copiesBytesAsTheEngineItselfDoes() throws Exception {
    String script = Files.readString(NodeOracle.resource(COPIES));
    try (Context bare = contexts.create();
        Context prepared = prepared()) {
      assertThat(prepared.eval("js", script).asString())
          .contains("RangeError", "-128")
          .isEqualTo(bare.eval("js", script).asString());
    }
  }

  @Test
  void decodesLatin1AsBrowsersDo() {
    try (Context context = prepared()) {
      Value decode =
          context.eval(
              "js", "(...bytes) => new TextDecoder('latin1').decode(Uint8Array.of(...bytes))");
      assertThat(decode.execute(0x61, 0, 0x7F).asString()).isEqualTo("a\0\u007f");
      assertThat(decode.execute(0xC3, 0xA9).asString()).isEqualTo("Ã©");
      assertThat(decode.execute(0x80, 0x81, 0x9F, 0xFF).asString()).isEqualTo("€\u0081Ÿÿ");
    }
  }
}
