package io.github.junitpyodide.internal.interpreter.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.OutputPart;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CaptureProperties {

  private static String inPieces(byte[] bytes, int size) {
    Utf8Decoder decoder = new Utf8Decoder();
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < bytes.length; at += size) {
      text.append(decoder.decode(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + size))));
    }
    return text + decoder.finish();
  }

  @Property(seed = "1")
  void textSurvivesAnySplit(@ForAll String text, @ForAll @IntRange(min = 1, max = 5) int size) {
    assertThat(inPieces((text + "🐍").getBytes(UTF_8), size)).isEqualTo(text + "🐍");
  }

  @Property(seed = "2")
  void anyBytesDecodeTheSameWhateverTheSplit(
      @ForAll byte[] bytes, @ForAll @IntRange(min = 1, max = 5) int size) {
    assertThat(inPieces(bytes, size)).isEqualTo(inPieces(bytes, Integer.MAX_VALUE / 2));
  }

  @Property(seed = "3", tries = 200)
  void headTailAndCountAddUp(@ForAll List<@IntRange(min = 1, max = 9000) Integer> sizes) {
    Random random = new Random(sizes.hashCode());
    BoundedParts parts = new BoundedParts(1000);
    StringBuilder all = new StringBuilder();
    for (int size : sizes) {
      String text =
          random.ints(size, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining());
      parts.add(random.nextBoolean() ? OutputPart.Kind.STDOUT : OutputPart.Kind.STDERR, text);
      all.append(text);
    }
    Matcher cut =
        Pattern.compile("([a-z]*)\n\\.{3}\\[([\\d,]+) characters cut]\\.{3}\n([a-z]*)")
            .matcher(parts.text());
    assertThat(parts.text()).hasSizeLessThan(7000);
    if (cut.matches()) {
      assertThat(all)
          .startsWith(cut.group(1))
          .endsWith(cut.group(3))
          .hasSize(
              cut.group(1).length()
                  + cut.group(3).length()
                  + Integer.parseInt(cut.group(2).replace(",", "")));
    } else {
      assertThat(all).hasToString(parts.text());
    }
  }
}
