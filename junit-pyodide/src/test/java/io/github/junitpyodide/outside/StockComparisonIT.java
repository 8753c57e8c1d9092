package io.github.junitpyodide.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.LoopbackServer;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.testing.Jvm;
import java.io.File;
import org.junit.jupiter.api.Test;

/** Runs a real project under the command line's jar and under plain pytest on stock Pyodide. */
class StockComparisonIT {
  @Test
  void toolzHasTheSameOutcomeForEveryTest() throws Exception {
    String python =
        Executables.find("python3").or(() -> Executables.find("python")).orElseThrow().toString();
    ProcessBuilder command =
        new ProcessBuilder(python, "bench/run.py", "projects", "--no-build", "--project=toolz")
            .directory(new File(System.getProperty("test.root")));
    try (LoopbackServer cdn = new LoopbackServer()) {
      String options = Jvm.QUICK_START + " -Djunit.pyodide.cdn.url=" + cdn.url("/");
      command.environment().put("JAVA_TOOL_OPTIONS", options);
      Process process = command.redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
      assertThat(output)
          .containsPattern("\\| toolz 1.2.0 \\| (1\\d\\d, \\d+, \\d+) \\| \\1 \\| 0 \\|");
    }
  }
}
