package io.github.junitpyodide.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsPyodide
class InstalledFilesTest {
  @Test
  void importlibAndMicropipSeeWhatIsInstalled(@TempDir Path directory) throws Exception {
    TestSpec request = new TestSpec(directory).on("0.29.5");
    request.wheels =
        List.of(
            TestWheel.pure("My.Lib", "1.5")
                .file("my_lib/more.py", "")
                .in(request.directory)
                .toString());
    request.requirements = List.of("micropip==0.11.0");
    request.offline = false;
    request.hostEnv = TestIndex.withUv();
    Map<String, byte[]> files = new HashMap<>();
    for (PlannedPackage planned : request.plan().setup().packages()) {
      planned.install(
          (path, content) ->
              files.put(path.replace("/lib/python3.13/site-packages/", ""), content));
    }
    files.put(
        "show_installed.py",
        Files.readAllBytes(Path.of(getClass().getResource("show_installed.py").toURI())));

    // Pyodide unpacks a zip as it is, so the guest has exactly the files that were handed over.
    String sha256 = Hashes.sha256(TestWheel.zip(request.directory.resolve("all.zip"), files));
    request.lock(
        Map.of(
            "all",
            Map.of(
                "version", "1", "file_name", "all.zip", "install_dir", "site", "sha256", sha256)));
    assertThat(
            StockPyodide.eval(
                Path.of(request.dist),
                request.directory.resolve(request.lockfile),
                "all",
                "import show_installed"))
        .isEqualTo("1.5 my_lib-1.5-py3-none-any.whl 7 True");
  }
}
