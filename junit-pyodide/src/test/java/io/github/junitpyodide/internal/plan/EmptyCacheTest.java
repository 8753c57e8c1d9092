package io.github.junitpyodide.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.LoopbackServer;
import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The runtime and the packages are fetched at the same time, both from the loopback address. */
@NeedsPyodide
class EmptyCacheTest {
  private static final String FULL = "/v0.29.5/full/";

  @AutoClose final TestIndex index = new TestIndex();
  @AutoClose final LoopbackServer cdn = new LoopbackServer();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
    request.version = "0.29.5";
    request.offline = false;
    request.dependencies = "index";
    request.cdnUrl = cdn.url("/");
    request.hostEnv = index.env();
    request.hostEnv.keySet().removeIf(name -> name.matches("(?i)npm_.*"));
    request.hostEnv.put("npm_config_registry", cdn.url("/npm/"));
    request.requirements = List.of("a");
  }

  @Test
  void fetchesPackagesBeforeTheRuntimeHasArrivedAndPrintsOneLine() throws IOException {
    index.publish(TestWheel.pure("a", "1").in(request.directory));
    try (Stream<Path> files = Files.list(TestSpec.runtime("0.29.5"))) {
      for (Path file : files.toList()) {
        cdn.serve(FULL + file.getFileName(), Files.readAllBytes(file));
      }
    }
    cdn.holdUntilAsked(FULL + "pyodide-lock.json", index.server(), "/simple/a/");
    assertThat(request.printed()).containsOnlyOnce("Fetching");
    request.offline = true;
    assertThat(request.planned()).containsExactly("a 1");
  }

  @Test
  void reportsTheRuntimeAlthoughAPackageFailsFirst() {
    cdn.holdUntilAsked(FULL + "pyodide.asm.js", index.server(), "/simple/a/");
    request.assertRefused("Pyodide 0.29.5 is not available");
  }

  @Test
  void reportsBadInputAlthoughTheRuntimeFailsFirst() throws IOException {
    request.offline = true;
    request.write("requirements.txt", "a ==");
    request.requirementsFiles = List.of("requirements.txt");
    request.assertRefused("requirements.txt, line 1");
  }
}
