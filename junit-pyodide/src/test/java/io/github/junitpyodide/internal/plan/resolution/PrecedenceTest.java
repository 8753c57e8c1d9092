package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.PackagesOnDemand;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each source has its own version of the project "a", so the version shows which source wins. */
@NeedsPyodide
class PrecedenceTest {
  @AutoClose final TestIndex index = new TestIndex();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
    request.distribute(TestWheel.pure("a", "1"), TestWheel.pure("shipped", "1"));
    index.publish(wheelOfA("2"));
    request.offline = false;
    request.hostEnv = index.env();
  }

  private Path wheelOfA(String version) throws IOException {
    return TestWheel.pure("a", version).in(request.directory);
  }

  private void useLockfile() throws IOException {
    request.lock(Map.of("a", TestSpec.entry(wheelOfA("3"))));
  }

  private void usePylock() throws IOException {
    Path wheel = wheelOfA("4");
    request.lockfile = "pylock.toml";
    request.write(
        request.lockfile,
        """
        lock-version = "1.0"
        created-by = "test"
        [[packages]]
        name = "a"
        version = "4"
        wheels = [{ path = "%s", hashes = { sha256 = "%s" } }]
        """
            .formatted(wheel.getFileName(), TestSpec.entry(wheel).get("sha256")));
  }

  private static List<String> origins(List<PlannedPackage> packages) {
    return packages.stream().map(each -> each + " " + each.provenance().kind().word()).toList();
  }

  private List<String> planned() {
    return origins(request.plan().setup().packages());
  }

  private List<String> tool(String requirement) {
    return origins(Planner.planTools(request.plan(), List.of(requirement)));
  }

  private PackagesOnDemand onDemand() {
    return new PackagesOnDemand(request.plan());
  }

  @Test
  void aLockfileOfEitherFormatReplacesTheDistribution() throws IOException {
    request.packages = List.of("a");
    assertThat(planned()).containsExactly("a 1 distribution");
    useLockfile();
    assertThat(planned()).containsExactly("a 3 lockfile");
    usePylock();
    assertThat(planned()).containsExactly("a 4 lockfile");
  }

  @Test
  void aRequirementWinsOverEveryLockfile() throws IOException {
    request.packages = List.of("a");
    request.requirements = List.of("a");
    assertThat(planned()).containsExactly("a 2 index");
    useLockfile();
    assertThat(planned()).containsExactly("a 2 index");
    usePylock();
    assertThat(planned()).containsExactly("a 2 index");
  }

  @Test
  void aWheelWinsOverEverything() throws IOException {
    request.wheels = List.of(wheelOfA("0.5").toString());
    request.packages = List.of("a");
    request.requirements = List.of("a");
    assertThat(planned()).containsExactly("a 0.5 wheel");
    useLockfile();
    assertThat(planned()).containsExactly("a 0.5 wheel");
    usePylock();
    assertThat(planned()).containsExactly("a 0.5 wheel");
    request.requirements = List.of();
    request.packages = List.of("a>=1");
    request.assertRefused("a>=1, but the available wheel is a-0.5");
  }

  @Test
  void aWheelWinsUnderTheOtherNameOfAnEntry() throws IOException {
    Map<String, Object> entry = TestSpec.entry(wheelOfA("3"));
    entry.put("name", "other-name");
    request.lock(Map.of("a", entry));
    request.packages = List.of("other-name");
    request.wheels = List.of(wheelOfA("0.5").toString());
    assertThat(planned()).containsExactly("a 0.5 wheel");
  }

  @Test
  void aToolComesFromThePlanThenTheUsersLockfileThenTheIndex() throws IOException {
    assertThat(tool("a")).containsExactly("a 2 index");
    useLockfile();
    assertThat(tool("a")).containsExactly("a 3 lockfile");
    assertThat(tool("a<3")).containsExactly("a 2 index");
    request.packages = List.of("a");
    assertThat(tool("a<3")).isEmpty();
  }

  @Test
  void aTestCanAskForWhatTheChosenSourceHas() throws IOException {
    List<String> names = List.of("A", "shipped", "unknown");
    assertThat(names).filteredOn(onDemand()::has).containsExactly("A", "shipped");
    assertThat(origins(onDemand().plan(Set.of("a")))).containsExactly("a 1 distribution");

    request.dependencies = "index";
    assertThat(names).allMatch(onDemand()::has);
    assertThat(origins(onDemand().plan(Set.of("a")))).containsExactly("a 2 index");

    useLockfile();
    assertThat(names).filteredOn(onDemand()::has).containsExactly("A");
    assertThat(origins(onDemand().plan(Set.of("a")))).containsExactly("a 3 lockfile");

    usePylock();
    assertThat(names).filteredOn(onDemand()::has).containsExactly("A");
  }
}
