package io.github.junitpyodide.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FetchLineTest {
  private static final String ERASE = "\r\033[K";

  private final List<String> out = new ArrayList<>();

  @Test
  void printsOneLineToALogAndAnotherEveryTenSeconds() {
    FetchLine line = new FetchLine(out::add, 0);
    line.add("a", true);
    line.add("b", true);
    line.remove("a");
    line.add("c", true);
    for (int second = 0; second < 19; second++) {
      line.tick();
    }
    assertThat(out)
        .map(String::strip)
        .containsExactly(
            "[junit-pyodide] Fetching a, and whatever else the cache lacks",
            "[junit-pyodide] Still fetching b; c ... 10 s");
  }

  @Test
  void rewritesItOnATerminalWithoutWrapping() {
    FetchLine line = new FetchLine(out::add, 40);
    line.add("a", true);
    line.add("a long name", true);
    line.remove("a long name");
    line.tick();
    line.remove("a");
    assertThat(out)
        .containsExactly(
            ERASE + "[junit-pyodide] Fetching a ... 0 s\r",
            ERASE + "[junit-pyodide] Fetching a; a l ... 0 s\r",
            ERASE + "[junit-pyodide] Fetching a ... 0 s\r",
            ERASE + "[junit-pyodide] Fetching a ... 1 s\r",
            ERASE);
  }
}
