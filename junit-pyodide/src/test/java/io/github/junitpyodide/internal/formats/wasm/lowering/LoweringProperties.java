package io.github.junitpyodide.internal.formats.wasm.lowering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.statistics.Statistics;

class LoweringProperties {
  private static NodeOracle node;

  @BeforeContainer
  static void startNode() throws Exception {
    node = new NodeOracle();
  }

  @AfterContainer
  static void stopNode() {
    node.close();
  }

  @Property(seed = "1", tries = 300, shrinking = ShrinkingMode.OFF)
  void aLoweredModuleDoesWhatTheOriginalDoes(@ForAll long seed) throws IOException {
    byte[] module = RandomModule.of(seed);
    String expected = node.observe(module);
    assertThat(node.observeLowered(module)).isEqualTo(expected);
    for (String event :
        List.of("end \\d", "end trap", "end script's", "end \\[object", "passing ")) {
      Statistics.label(event)
          .collect(Pattern.compile(event).matcher(expected).find())
          .coverage(runs -> runs.check(true).percentage(share -> share > 5));
    }
  }

  @Property(seed = "2", tries = 2000)
  void anyBytesAreLoweredOrRefused(@ForAll long seed, @ForAll byte[] noise) {
    Random random = new Random(seed);
    byte[] damaged = RandomModule.of(seed % 50);
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      // Half of the changes hit the small sections before the code.
      int range = random.nextBoolean() ? 300 : damaged.length;
      damaged[random.nextInt(range)] = (byte) random.nextInt();
    }
    for (byte[] bytes :
        List.of(
            noise,
            ParsedModule.header().bytes(noise).toBytes(),
            withBody(new BinaryWriter().op(Opcodes.TRY, Opcodes.EMPTY_BLOCK).bytes(noise)),
            damaged,
            Arrays.copyOf(damaged, random.nextInt(damaged.length)))) {
      byte[] before = bytes.clone();
      try {
        ExceptionLowering.lower(bytes);
      } catch (MalformedModuleException | UnsupportedFeatureException e) {
        assertThat(e).message().isNotBlank();
      }
      assertThat(Arrays.equals(bytes, before)).isTrue();
    }
  }

  @Example
  void aModuleWithoutExceptionHandlingIsLeftAlone() {
    // The constant's bytes are those of try and throw.
    BinaryWriter code = new BinaryWriter().op(Opcodes.F32_CONST, 6, 8, 6, 8).op(0x1A);
    assertThat(ExceptionLowering.lower(withBody(code))).isEmpty();
  }

  @Example
  void namesAFeatureThatItDoesNotKnow() {
    Map.of(
            "1200", WasmFeature.TAIL_CALLS,
            "1400", WasmFeature.FUNCTION_REFERENCES,
            "fb0100", WasmFeature.GARBAGE_COLLECTION,
            "1f40000b", WasmFeature.EXNREF,
            "d069", WasmFeature.EXNREF,
            "fc13", WasmFeature.WIDE_ARITHMETIC,
            "fda002", WasmFeature.HALF_PRECISION)
        .forEach(
            (code, feature) ->
                assertThatThrownBy(() -> ExceptionLowering.lower(withBody(hex(code))))
                    .isInstanceOf(UnsupportedFeatureException.class)
                    .hasMessageContaining(feature.description()));
  }

  @Example
  void refusesHandlersThatAreOutOfPlace() {
    Map.of(
            "064019190b", "a catch follows no try",
            "0640191800", "a delegate follows no try",
            "064009000b", "a rethrow names no catch",
            "06401801", "there is no label 1",
            "0800", "there is no tag 0")
        .forEach(
            (code, message) ->
                assertThatThrownBy(() -> ExceptionLowering.lower(withBody(hex(code))))
                    .isInstanceOf(MalformedModuleException.class)
                    .hasMessageContaining(message));
  }

  @Example
  void nestingNeedsNoStack() {
    int depth = 200_000;
    byte[] module = withBody(hex("06401000".repeat(depth) + "1800".repeat(depth)));
    assertThat(ExceptionLowering.lower(ExceptionLowering.lower(module).orElseThrow())).isEmpty();
  }

  private static BinaryWriter hex(String code) {
    return new BinaryWriter().bytes(HexFormat.of().parseHex(code));
  }

  private static byte[] withBody(BinaryWriter code) {
    Entries types = new Entries();
    FunctionType.EMPTY.write(types.add());
    Entries bodies = new Entries();
    bodies.add().block(new BinaryWriter().index(0).bytes(code.toBytes()).op(Opcodes.END).toBytes());
    return ParsedModule.header()
        .section(SectionKind.TYPE, types.toBytes())
        .section(SectionKind.FUNCTION, new byte[] {1, 0})
        .section(SectionKind.CODE, bodies.toBytes())
        .toBytes();
  }
}
