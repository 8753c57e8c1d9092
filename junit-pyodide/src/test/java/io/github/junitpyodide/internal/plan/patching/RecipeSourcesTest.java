package io.github.junitpyodide.internal.plan.patching;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.PackagesOnDemand;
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

/** Where a recipe's packages come from, and which of those builds can hold its patches. */
@NeedsPyodide
class RecipeSourcesTest {
  @AutoClose private final TestIndex index = new TestIndex();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
    request.recipe = "meta.yaml";
    request.offline = false;
    request.hostEnv = index.env();
    request.write("c.patch", "--- a/src/core.c\n+++ b/src/core.c\n@@ -1 +1,2 @@\n a\n+#error\n");
    request.write("meta.yaml", "package: {name: pkg, version: '1'}\nsource: {patches: [c.patch]}");
  }

  private Path publish(String name, String version) throws IOException {
    Path file = TestWheel.pure(name, version).in(request.directory.resolve("index"));
    index.publish(file);
    return file;
  }

  private void assertNeedsRebuild() {
    request.assertRefused("c.patch: needs a rebuild", "not built from the recipe");
  }

  @Test
  void theIndexsWheelLacksAPatchToCompiledCode() throws IOException {
    request.distribute();
    Path wheel = publish("pkg", "1");
    assertNeedsRebuild();
    request.requirements = List.of("pkg==1");
    assertNeedsRebuild();
    request.requirements = List.of();
    request.wheels = List.of(wheel.toString());
    assertThat(request.planned()).containsExactly("pkg 1");
  }

  @Test
  void aLockfilesWheelMayHoldItIfTheUserNamesTheLockfile() throws IOException {
    request.distribute();
    request.lock(Map.of("pkg", TestSpec.entry(TestWheel.pure("pkg", "1").in(request.directory))));
    assertThat(request.planned()).containsExactly("pkg 1");
  }

  @Test
  void requirementsAndPackagesOnDemandFollowTheChoiceOfTheIndex() throws IOException {
    request.distribute(TestWheel.pure("needed", "1"), TestWheel.pure("later", "1"));
    request.write("meta.yaml", "package: {name: pkg, version: '1'}\nrequirements: {run: [needed]}");
    publish("pkg", "1");
    publish("needed", "2");
    publish("later", "2");
    assertThat(new PackagesOnDemand(request.plan()).plan(Set.of("later")))
        .map(Object::toString)
        .containsExactlyInAnyOrder("pkg 1", "needed 1", "later 1");
    request.dependencies = "index";
    assertThat(new PackagesOnDemand(request.plan()).plan(Set.of("later")))
        .map(Object::toString)
        .containsExactlyInAnyOrder("pkg 1", "needed 2", "later 2");
  }
}
