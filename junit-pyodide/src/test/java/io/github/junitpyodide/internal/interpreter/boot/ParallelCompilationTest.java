package io.github.junitpyodide.internal.interpreter.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.engine.node.NodeLauncher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.protocol.Request.ListFiles;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.FileListing;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Node stands in for GraalWasm here. WithoutNodeTest has a first boot on GraalWasm itself. */
@NeedsPyodide
class ParallelCompilationTest {
  @TempDir Path cache;

  private record AsIfSlow(Launcher node) implements Launcher {
    @Override
    public Engine kind() {
      return Engine.GRAALWASM;
    }

    @Override
    public String description() {
      return node.description();
    }

    @Override
    public Guest start(RuntimeDirectory runtime, long stackBytes, Guest.Listener listener) {
      return node.start(runtime, stackBytes, listener);
    }
  }

  private static final Launcher LAUNCHER =
      new AsIfSlow(new NodeLauncher(Executables.find("node").orElseThrow()));

  private Boot boot(Map<String, String> env) {
    var runtime = new RuntimeDirectory(TestSpec.runtime("314.0.8"), "314.0.8", Hashes.sha256(""));
    return new Boot(
        new BootResources(cache, new Progress()), LAUNCHER, runtime, env, 0, false, false, "");
  }

  private static String key(String moduleAndOptimization) {
    return HexFormat.of().formatHex(moduleAndOptimization.getBytes(UTF_8));
  }

  @Test
  void aBootFillsTheCacheAndLeavesNoDevice() {
    Boot boot = boot(Map.of());
    Connection guest = boot.run().connection();
    var devices = SetupRequests.ask(guest, new ListFiles("/dev"), List.of(), "/dev");
    guest.kill();
    assertThat(devices.result(FileListing.class).entries())
        .isNotEmpty()
        .noneMatch(name -> name.contains("bytecode"));
    assertThat(boot.bytecode().find(key("asyncio.tasks 0"))).isPresent();
  }

  @Test
  void aBootRunsTheCachedCodeOfItsOwnOptimization() {
    Boot plain = boot(Map.of());
    plain.bytecode().keep(key("typing 0"), "no code".getBytes(UTF_8));
    assertThatThrownBy(plain::run).hasMessageContaining("did not boot");
    boot(Map.of("PYTHONOPTIMIZE", "1")).run().connection().kill();
    assertThat(plain.bytecode().find(key("typing 1"))).isPresent();
  }

  @Test
  void aFurtherGuestCompilesWhatItsReleaseHas() throws InterruptedException {
    Boot boot = boot(Map.of());
    Connection guest = ParallelCompilation.start(boot, List.of("absent", "xml.dom", "colorsys"));
    assertThat(guest.awaitEnd()).isTrue();
    assertThat(boot.bytecode().find(key("xml.dom 0"))).isPresent();
    assertThat(boot.bytecode().find(key("colorsys 0"))).isPresent();
  }
}
