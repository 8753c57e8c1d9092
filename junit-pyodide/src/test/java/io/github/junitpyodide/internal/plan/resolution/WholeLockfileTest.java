package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@NeedsPyodide
class WholeLockfileTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.25.1", "0.26.4", "0.27.8", "0.28.3", "0.29.5", "314.0.8"})
  void everyEntryOfARealDistributionIsResolved(String version, @TempDir Path directory)
      throws IOException {
    Release release = Releases.find(version).orElseThrow();
    TestSpec request = new TestSpec(directory).on(version);
    Sources sources =
        new Sources(request.inputs(), release, PendingRuntime.of(request.plan().setup().runtime()));
    Map<String, LockEntry> entries = sources.lockfile().entries();
    List<Requirement> all = entries.keySet().stream().map(Requirement::named).toList();
    List<DependencyResolver.Choice> order =
        new DependencyResolver(sources, Map.of())
            .follow(Need.ofUser(all, release.target()))
            .choices();
    assertThat(order).hasSize(entries.size()).hasSizeGreaterThan(250);
    assertThat(order).map(choice -> choice.key).containsSubsequence("numpy", "pandas");
    assertThat(entries.values())
        .filteredOn(LockEntry::isWheel)
        .allMatch(entry -> WheelName.parse(entry.fileName()).fits(release.target()));
  }
}
