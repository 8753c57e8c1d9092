package io.github.junitpyodide.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Finds lines in the tests' own source. */
public final class Lines {
  private Lines() {}

  /**
   * Returns the number of the only line of a class's file that equals this text, apart from its
   * indentation.
   */
  public static int of(Class<?> type, String text) {
    try {
      List<String> lines =
          Files.readAllLines(
              Path.of("src/test/java", type.getNestHost().getName().replace('.', '/') + ".java"));
      List<Integer> found =
          IntStream.range(0, lines.size())
              .filter(index -> lines.get(index).strip().equals(text))
              .boxed()
              .toList();
      assertThat(found).as("lines that are %s", text).hasSize(1);
      return found.get(0) + 1;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
